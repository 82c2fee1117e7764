package org.joinsample.internal.planner.scan;

import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.type.RelDataType;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BatchTable} that an embedded DuckDB holds, which can therefore run parts of a query on
 * it.
 */
public interface SqlTable extends BatchTable {
  /** An embedded DuckDB. */
  interface Engine {
    /**
     * Runs a query, and streams its rows. Its columns are named c0, c1 and so on.
     *
     * @param tables what to call its tables in an error
     */
    Enumerator<@Nullable Object[]> run(
        String sql, RelDataType rowType, String tables, StopCheck stop);
  }

  /** Returns the DuckDB that holds the table. */
  Engine engine();

  /**
   * Returns what to write after FROM to read the table as it is now. Its columns are c0, c1 and so
   * on, in our types.
   */
  String relation(RelDataType plannedType, PartFilter filter, StopCheck stop);
}
