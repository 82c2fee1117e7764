/** Random streams, sorting and limits that the algorithms share. */
@NullMarked
package org.joinsample.internal.algorithm.util;

import org.jspecify.annotations.NullMarked;
