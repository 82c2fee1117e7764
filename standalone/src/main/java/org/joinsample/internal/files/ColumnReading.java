package org.joinsample.internal.files;

import java.sql.SQLException;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.columnar.ColumnVector;
import org.jspecify.annotations.Nullable;

/**
 * How one column is asked of DuckDB: as its values, or as codes into a dictionary. A string takes
 * several times as long as a number to cross over, so text with few distinct values comes as codes.
 */
final class ColumnReading {
  private static final int PROBE_ROWS = 100_000;
  private static final int MAX_DICTIONARY = 1 << 16;

  private final FileColumn column;
  private final String sql;
  private final Object @Nullable [] dictionary;

  private ColumnReading(FileColumn column, String sql, Object @Nullable [] dictionary) {
    this.column = column;
    this.sql = sql;
    this.dictionary = dictionary;
  }

  static ColumnReading plain(PartSelection file, int index) {
    FileColumn column = file.version().columns().get(index);
    return new ColumnReading(column, column.sql("c" + index), null);
  }

  /** Chooses the faster way to read all of a column. */
  static ColumnReading whole(PartSelection file, int index, StopCheck stop) throws SQLException {
    ColumnReading plain = plain(file, index);
    if (plain.column.type() != SqlTypeName.VARCHAR || file.rows(stop) < PROBE_ROWS) {
      return plain;
    }
    DuckDb database = file.version().database();
    String values = "SELECT " + plain.sql + " AS v FROM " + file.relation(stop);
    String probe =
        "SELECT count(DISTINCT v)::VARCHAR FROM (" + values + " LIMIT " + PROBE_ROWS + ")";
    long distinct = Long.parseLong(database.query(probe, stop).get(0).get(0));
    if (distinct == 0 || distinct > PROBE_ROWS / 10) {
      return plain;
    }
    String type = database.newName();
    database.execute(
        "CREATE TYPE "
            + type
            + " AS ENUM (SELECT DISTINCT v FROM ("
            + values
            + ") WHERE v IS NOT NULL LIMIT "
            + MAX_DICTIONARY
            + ")",
        stop);
    file.version().onDiscard("DROP TYPE " + type);
    Object[] dictionary =
        database.query("SELECT unnest(enum_range(NULL::" + type + "))", stop).stream()
            .map(row -> row.get(0))
            .toArray();
    return dictionary.length == MAX_DICTIONARY
        ? plain
        : new ColumnReading(
            plain.column, "enum_code(" + plain.sql + "::" + type + ")::BIGINT", dictionary);
  }

  FileColumn column() {
    return column;
  }

  String sql() {
    return sql;
  }

  ColumnVector newVector() {
    return new ColumnVector(column.holder(), dictionary);
  }
}
