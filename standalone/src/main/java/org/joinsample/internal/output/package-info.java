/** Writes results: as a table, CSV, JSON or Parquet. */
@NullMarked
package org.joinsample.internal.output;

import org.jspecify.annotations.NullMarked;
