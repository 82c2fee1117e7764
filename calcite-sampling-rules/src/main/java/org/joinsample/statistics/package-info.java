/**
 * Lets a table offer key counts, an index and a version, so that sampling it needs fewer scans, or
 * none.
 */
@NullMarked
package org.joinsample.statistics;

import org.jspecify.annotations.NullMarked;
