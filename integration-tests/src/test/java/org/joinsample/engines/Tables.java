package org.joinsample.engines;

import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelProtoDataType;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.joinsample.benchmarks.engines.Engine;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.joinsample.translate.Dialect;
import org.joinsample.translate.SampleTranslator;

/** Small tables that exist both in an engine and, as the judge of what a join holds, in Calcite. */
final class Tables {
  private final Engine engine;
  private final Dialect dialect;
  private final Database calcite = Database.open();

  Tables(Engine engine, Dialect dialect) {
    this.engine = engine;
    this.dialect = dialect;
  }

  /** Creates a table in the engine, from a query in its own SQL. */
  void create(String name, String query) throws SQLException {
    String format = dialect == Dialect.SPARK ? " USING parquet" : "";
    engine.run("CREATE TABLE " + name + format + " AS " + query);
  }

  /** Tells Calcite of a table, by a query that gives its rows, or at least their types. */
  void declare(String name, String query) {
    calcite.root().add(name, new Declared(query));
  }

  /** Creates a table from a query that both understand. */
  void add(String name, String query) throws SQLException {
    create(name, dialect == Dialect.SPARK ? query.replace("AS VARCHAR", "AS STRING") : query);
    declare(name, query);
  }

  /** Returns a query for the numbers from 0, in the column n, in the engine's SQL. */
  String numbers(int count) {
    return dialect == Dialect.POSTGRESQL
        ? "(SELECT generate_series(0, " + (count - 1) + ") AS n) numbers"
        : "(SELECT n FROM range(" + count + ") t(n)) numbers";
  }

  String translate(String sql) throws SQLException {
    return SampleTranslator.translate(sql, dialect, calcite.connection()).sql();
  }

  /** Runs a sampled query in the engine. */
  List<List<String>> sample(String sql) throws SQLException {
    return engine.run(translate(sql));
  }

  /** Runs a query in Calcite. */
  List<List<String>> expected(String sql) {
    return text(calcite.rows(sql));
  }

  static List<List<String>> text(List<List<Object>> rows) {
    return rows.stream()
        .map(row -> row.stream().map(value -> Objects.toString(value, null)).toList())
        .toList();
  }

  Database calcite() {
    return calcite;
  }

  private final class Declared extends AbstractTable implements ScannableTable {
    private final List<Object[]> rows;
    private final RelProtoDataType type;

    Declared(String query) {
      rows = calcite.rows(query).stream().map(List::toArray).toList();
      List<String> columns = new ArrayList<>();
      List<String> names = new ArrayList<>();
      try (Database.Prepared prepared = calcite.prepare(query)) {
        ResultSetMetaData result = prepared.statement().getMetaData();
        for (int i = 1; i <= result.getColumnCount(); i++) {
          names.add(result.getColumnLabel(i));
          String name = result.getColumnTypeName(i);
          columns.add("c " + name + (name.equals("DECIMAL") ? " 9 " + result.getScale(i) : ""));
        }
      } catch (SQLException e) {
        throw new IllegalStateException(e);
      }
      MemoryTable unnamed = new MemoryTable(String.join(", ", columns), rows);
      type =
          types ->
              types.createStructType(RelOptUtil.getFieldTypeList(unnamed.getRowType(types)), names);
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return type.apply(types);
    }

    @Override
    public Enumerable<Object[]> scan(DataContext context) {
      return Linq4j.asEnumerable(rows);
    }
  }
}
