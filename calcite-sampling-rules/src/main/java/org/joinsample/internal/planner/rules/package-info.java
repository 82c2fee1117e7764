/** The planner rules, and the order in which they run. */
@NullMarked
package org.joinsample.internal.planner.rules;

import org.jspecify.annotations.NullMarked;
