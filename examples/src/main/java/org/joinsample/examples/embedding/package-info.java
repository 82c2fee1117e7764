/** The ways to call joinsample from Java. Start one with {@code examples/run}. */
@NullMarked
package org.joinsample.examples.embedding;

import org.jspecify.annotations.NullMarked;
