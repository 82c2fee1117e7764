/** Divides a number of draws among strata. */
@NullMarked
package org.joinsample.internal.algorithm.allocate;

import org.jspecify.annotations.NullMarked;
