/**
 * Relational operators whose work is plain Java over rows that are arrays: windows, ASOF joins, and
 * rows that are kept to be read again. One pair of nodes serves them all.
 */
@NullMarked
package org.joinsample.internal.operators;

import org.jspecify.annotations.NullMarked;
