/** Aggregate and window functions, as PostgreSQL computes them. */
@NullMarked
package org.joinsample.internal.aggregate;

import org.jspecify.annotations.NullMarked;
