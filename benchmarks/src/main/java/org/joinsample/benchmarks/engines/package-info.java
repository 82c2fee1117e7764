/** Starts DuckDB, PostgreSQL and Spark, and times translated samples on them. */
@NullMarked
package org.joinsample.benchmarks.engines;

import org.jspecify.annotations.NullMarked;
