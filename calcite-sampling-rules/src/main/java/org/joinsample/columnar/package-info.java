/** What a host's table implements so that samples read it by column and by position. */
@NullMarked
package org.joinsample.columnar;

import org.jspecify.annotations.NullMarked;
