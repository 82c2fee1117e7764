/** Holds queries to their connection's memory, threads and time. */
@NullMarked
package org.joinsample.internal.limits;

import org.jspecify.annotations.NullMarked;
