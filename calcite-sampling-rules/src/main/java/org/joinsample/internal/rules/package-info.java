/** The planner rules, and the order in which they run. */
@NullMarked
package org.joinsample.internal.rules;

import org.jspecify.annotations.NullMarked;
