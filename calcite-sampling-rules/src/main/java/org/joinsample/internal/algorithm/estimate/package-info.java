/** What a sample says about its join: weights, and the variance that each design gives a total. */
@NullMarked
package org.joinsample.internal.algorithm.estimate;

import org.jspecify.annotations.NullMarked;
