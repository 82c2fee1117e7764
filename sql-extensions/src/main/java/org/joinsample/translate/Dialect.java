package org.joinsample.translate;

/** An engine that {@link SampleTranslator} writes SQL for. */
public enum Dialect {
  /** DuckDB 1. */
  DUCKDB,
  /** PostgreSQL 12 or later. */
  POSTGRESQL,
  /** Spark SQL 4. */
  SPARK
}
