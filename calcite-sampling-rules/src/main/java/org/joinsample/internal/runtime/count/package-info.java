/** An input's counts: scanned, offered by its table, cached or spilled; and their check. */
@NullMarked
package org.joinsample.internal.runtime.count;

import org.jspecify.annotations.NullMarked;
