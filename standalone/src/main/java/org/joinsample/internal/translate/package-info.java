/** The command that prints a sampled query as another engine's SQL. */
@NullMarked
package org.joinsample.internal.translate;

import org.jspecify.annotations.NullMarked;
