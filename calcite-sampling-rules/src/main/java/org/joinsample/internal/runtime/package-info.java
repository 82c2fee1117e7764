/**
 * Executes a sample: counts its inputs, has a method draw, fetches the drawn rows and stitches
 * them.
 */
@NullMarked
package org.joinsample.internal.runtime;

import org.jspecify.annotations.NullMarked;
