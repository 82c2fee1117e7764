/** The flags that several commands share. */
@NullMarked
package org.joinsample.internal.options;

import org.jspecify.annotations.NullMarked;
