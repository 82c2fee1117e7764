/** How the planner reads columnar tables, and which of their parts it skips. */
@NullMarked
package org.joinsample.internal.scan;

import org.jspecify.annotations.NullMarked;
