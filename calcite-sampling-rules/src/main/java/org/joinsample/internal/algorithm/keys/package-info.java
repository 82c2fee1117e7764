/**
 * Reduces an input to its distinct keys and their counts. A key here is the tuple of all values
 * that the join reads from a row, so rows with one key are interchangeable, and a row is named by
 * its key and its rank among them.
 */
@NullMarked
package org.joinsample.internal.algorithm.keys;

import org.jspecify.annotations.NullMarked;
