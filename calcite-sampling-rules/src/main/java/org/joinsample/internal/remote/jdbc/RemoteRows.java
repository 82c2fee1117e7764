package org.joinsample.internal.remote.jdbc;

import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.jspecify.annotations.Nullable;

/** Rows that a database computes. Generated code calls this. */
public interface RemoteRows {
  /** Returns the rows of one execution. */
  Enumerable<@Nullable Object[]> rows(DataContext context);
}
