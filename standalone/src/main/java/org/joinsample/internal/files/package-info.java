/** CSV and Parquet files as tables. DuckDB only reads them; Calcite evaluates every expression. */
@NullMarked
package org.joinsample.internal.files;

import org.jspecify.annotations.NullMarked;
