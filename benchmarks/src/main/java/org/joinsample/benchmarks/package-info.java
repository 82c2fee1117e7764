/** Times joinsample beside its peers, in one run. Start them with {@code benchmarks/run}. */
@NullMarked
package org.joinsample.benchmarks;

import org.jspecify.annotations.NullMarked;
