/**
 * Counts a join bottom-up and finds its rows top-down, without running it. Each join shape is one
 * way to list a key's partners as ranges.
 */
@NullMarked
package org.joinsample.internal.algorithm.count;

import org.jspecify.annotations.NullMarked;
