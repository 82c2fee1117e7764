package org.joinsample.internal.remote.lower;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.adapter.jdbc.JdbcTableScan;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.joinsample.internal.remote.catalog.DatabaseColumn;
import org.joinsample.internal.remote.catalog.DatabaseTable;
import org.jspecify.annotations.Nullable;

/** Finds the columns by which an input's rows are declared to differ. */
public final class UniqueKeys {
  private UniqueKeys() {}

  /**
   * Returns the columns that tell an input's rows apart, after its leading key columns: those of
   * its primary key if it has one, and otherwise all that the database's role may read.
   */
  public static ImmutableBitSet identity(RelNode input, int keyWidth) {
    ImmutableBitSet own = ImmutableBitSet.range(keyWidth, input.getRowType().getFieldCount());
    List<ImmutableBitSet> key = of(input);
    if (key != null) {
      return ImmutableBitSet.of(key.stream().map(copies -> copies.length() - 1).toList())
          .intersect(own);
    }
    return ImmutableBitSet.of(
        own.asList().stream().filter(column -> isReadable(input, column)).toList());
  }

  private static boolean isReadable(RelNode rel, int column) {
    DatabaseTable table = DatabaseTable.scannedBy(rel);
    if (rel instanceof Project project) {
      RexNode value = project.getProjects().get(column);
      // A constant tells no rows apart. It may stand for a column that cannot be read.
      return !(value instanceof RexLiteral)
          && RelOptUtil.InputFinder.bits(value).asList().stream()
              .allMatch(read -> isReadable(project.getInput(), read));
    }
    return table != null
        ? table.columns().get(column).readable()
        : !(rel instanceof Filter filter) || isReadable(filter.getInput(), column);
  }

  /**
   * Returns, for each column of a declared key, the input's columns that copy it; or null unless
   * the input is a filtered table that has a key, and keeps it.
   */
  static @Nullable List<ImmutableBitSet> of(RelNode input) {
    if (input instanceof TableScan scan) {
      ImmutableBitSet key = declared(scan);
      return key.isEmpty() ? null : key.asList().stream().map(ImmutableBitSet::of).toList();
    } else if (input instanceof Filter filter) {
      return of(filter.getInput());
    }
    List<ImmutableBitSet> below = input instanceof Project ? of(input.getInput(0)) : null;
    if (below == null) {
      return null;
    }
    List<RexNode> values = ((Project) input).getProjects();
    List<ImmutableBitSet> key = new ArrayList<>();
    for (ImmutableBitSet copies : below) {
      key.add(
          ImmutableBitSet.of(
              IntStream.range(0, values.size())
                  .filter(
                      i -> values.get(i) instanceof RexInputRef ref && copies.get(ref.getIndex()))
                  .toArray()));
    }
    return key.contains(ImmutableBitSet.of()) ? null : key;
  }

  /** Calcite's JDBC adapter does not read primary keys. */
  private static ImmutableBitSet declared(TableScan scan) {
    DatabaseTable known = DatabaseTable.scannedBy(scan);
    if (known != null) {
      List<DatabaseColumn> columns = known.columns();
      boolean readable = columns.stream().allMatch(column -> column.readable() || !column.inKey());
      return ImmutableBitSet.of(
          IntStream.range(0, columns.size())
              .filter(i -> readable && columns.get(i).inKey())
              .toArray());
    } else if (!(scan instanceof JdbcTableScan)) {
      List<ImmutableBitSet> keys = scan.getTable().getKeys();
      return keys == null || keys.isEmpty() ? ImmutableBitSet.of() : keys.get(0);
    }
    JdbcTable table = ((JdbcTableScan) scan).jdbcTable;
    ImmutableBitSet.Builder key = ImmutableBitSet.builder();
    try (Connection connection = table.jdbcSchema.getDataSource().getConnection();
        ResultSet columns =
            connection
                .getMetaData()
                .getPrimaryKeys(table.jdbcCatalogName, table.jdbcSchemaName, table.jdbcTableName)) {
      while (columns.next()) {
        int column = scan.getRowType().getFieldNames().indexOf(columns.getString("COLUMN_NAME"));
        // Some drivers take the table's name for a pattern.
        if (column >= 0 && table.jdbcTableName.equals(columns.getString("TABLE_NAME"))) {
          key.set(column);
        }
      }
    } catch (SQLException e) {
      throw Util.throwAsRuntime(e);
    }
    return key.build();
  }
}
