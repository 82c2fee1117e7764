/** The physical operators, one per algorithm. Their generated code is one call to the runtime. */
@NullMarked
package org.joinsample.internal.planner.enumerable;

import org.jspecify.annotations.NullMarked;
