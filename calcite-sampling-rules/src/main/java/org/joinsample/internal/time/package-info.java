/** Times to the nanosecond, and their text. */
@NullMarked
package org.joinsample.internal.time;

import org.jspecify.annotations.NullMarked;
