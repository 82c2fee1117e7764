/** The vocabulary of a join sample, and its errors. */
@NullMarked
package org.joinsample;

import org.jspecify.annotations.NullMarked;
