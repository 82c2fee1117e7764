/** A result set that forwards to another, for subclasses that change a few of its calls. */
@NullMarked
package org.joinsample.internal.results;

import org.jspecify.annotations.NullMarked;
