/** Tables that can be read column by column and fetched by row position, such as files. */
@NullMarked
package org.joinsample.internal.columnar;

import org.jspecify.annotations.NullMarked;
