package org.joinsample.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeImpl;
import org.apache.calcite.rel.type.RelProtoDataType;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.SampleMethod;
import org.jspecify.annotations.Nullable;

/** Samples in-memory Calcite tables, beside stock Calcite's TABLESAMPLE BERNOULLI over the join. */
public final class CalciteBenchmark {
  private static final Map<String, String> COLUMNS =
      Map.of(
          "lineitem", "l_orderkey, l_extendedprice",
          "orders", "o_orderkey, o_orderdate, o_totalprice",
          "customer", "c_nationkey, c_name, c_acctbal",
          "supplier", "s_nationkey, s_name, s_acctbal");

  private CalciteBenchmark() {}

  /** Rows on the heap, without statistics or a version, so that nothing is cached. */
  private static final class HeapTable extends AbstractTable implements ScannableTable {
    private final RelProtoDataType type;
    private final List<@Nullable Object[]> rows;

    HeapTable(RelProtoDataType type, List<@Nullable Object[]> rows) {
      this.type = type;
      this.rows = rows;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory factory) {
      return type.apply(factory);
    }

    @Override
    public Enumerable<@Nullable Object[]> scan(DataContext context) {
      return Linq4j.asEnumerable(rows);
    }
  }

  /** Runs the benchmark. */
  public static void main(String[] arguments) throws IOException, SQLException {
    try (Connection files = DriverManager.getConnection("jdbc:joinsample:data=" + Datasets.tpch());
        Connection stock = DriverManager.getConnection("jdbc:calcite:lex=JAVA");
        Connection ours = DriverManager.getConnection("jdbc:joinsample:")) {
      for (String name : COLUMNS.keySet()) {
        Table table = load(files, "SELECT " + COLUMNS.get(name) + " FROM " + name);
        stock.unwrap(CalciteConnection.class).getRootSchema().add(name, table);
        ours.unwrap(CalciteConnection.class).getRootSchema().add(name, table);
      }
      Timing.printHead("join", "stock Calcite", "STRAT", "GROUP", "MAXRAND");
      for (TpchJoin join : List.of(TpchJoin.ORDERS, TpchJoin.NATION)) {
        double percent = 100.0 * TpchJoin.SAMPLE_ROWS / (join == TpchJoin.ORDERS ? 6e6 : 6e7);
        String bernoulli = String.format(Locale.ROOT, "TABLESAMPLE BERNOULLI (%.6f)", percent);
        Timing peer =
            Timing.of(
                stock,
                "SELECT * FROM (" + join.unsampled() + ") " + bernoulli + " REPEATABLE (%d)");
        Timing.print(
            join.title,
            peer,
            Timing.of(ours, join.sampled(SampleMethod.STRAT)).beside(peer),
            Timing.of(ours, join.sampled(SampleMethod.GROUP)).beside(peer),
            Timing.of(ours, join.sampled(SampleMethod.MAXRAND)).beside(peer));
      }
    }
  }

  private static Table load(Connection files, String sql) throws SQLException {
    try (Statement statement = files.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      ResultSetMetaData columns = result.getMetaData();
      RelDataTypeFactory.Builder type =
          files.unwrap(CalciteConnection.class).getTypeFactory().builder();
      RelDataTypeFactory plain = new JavaTypeFactoryImpl();
      for (int i = 1; i <= columns.getColumnCount(); i++) {
        SqlTypeName name = requireNonNull(SqlTypeName.getNameForJdbcType(columns.getColumnType(i)));
        type.add(
            columns.getColumnLabel(i),
            name == SqlTypeName.DECIMAL
                ? plain.createSqlType(name, columns.getPrecision(i), columns.getScale(i))
                : plain.createSqlType(name));
      }
      List<@Nullable Object[]> rows = new ArrayList<>();
      while (result.next()) {
        Object[] row = new Object[columns.getColumnCount()];
        for (int i = 0; i < row.length; i++) {
          Object value = result.getObject(i + 1);
          row[i] =
              value instanceof java.sql.Date date
                  ? (Object) (int) date.toLocalDate().toEpochDay()
                  : value;
        }
        rows.add(row);
      }
      return new HeapTable(RelDataTypeImpl.proto(type.build()), rows);
    }
  }
}
