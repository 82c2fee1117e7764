/** Holds queries to their connection's memory, threads and time. */
@NullMarked
package org.joinsample.internal.runtime.memory;

import org.jspecify.annotations.NullMarked;
