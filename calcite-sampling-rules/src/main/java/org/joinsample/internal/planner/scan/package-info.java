/** How the planner reads columnar tables, and which of their parts it skips. */
@NullMarked
package org.joinsample.internal.planner.scan;

import org.jspecify.annotations.NullMarked;
