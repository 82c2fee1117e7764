/** Validates SQL with the clause in it, and converts it to RelNodes. */
@NullMarked
package org.joinsample.internal.convert;

import org.jspecify.annotations.NullMarked;
