/** Samples a join on Spark. */
@NullMarked
package org.joinsample.examples.spark;

import org.jspecify.annotations.NullMarked;
