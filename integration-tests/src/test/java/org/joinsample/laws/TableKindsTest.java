package org.joinsample.laws;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Ints;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ProjectableFilterableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.joinsample.SampleMethod;
import org.joinsample.testing.Database;
import org.joinsample.testing.MemoryTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The runtime over other kinds of Calcite table. */
public class TableKindsTest {
  public static final class Sale {
    public final int id;
    public final java.sql.Date sold;
    public final BigDecimal price;
    public final Long shop;

    Sale(int id) {
      this.id = id;
      this.sold = java.sql.Date.valueOf("2020-01-0" + (1 + id % 3));
      this.price = BigDecimal.valueOf(id % 4);
      this.shop = id % 5 == 0 ? null : (long) id % 2;
    }
  }

  public static final class Shop {
    public final Sale[] sales = IntStream.range(0, 12).mapToObj(Sale::new).toArray(Sale[]::new);
  }

  private static void assertWhole(Database database, String select, String from) {
    List<List<Object>> join = database.rows(select + " FROM " + from);
    assertThat(join).isNotEmpty();
    for (SampleMethod method : SampleMethod.values()) {
      Database.assertSameRows(
          database.rows(select + " FROM " + from + " TABLESAMPLE JOIN " + method + " 100 PERCENT"),
          join);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.sold = b.sold",
        "a.shop = b.id",
        "a.price = b.price AND a.sold < b.sold",
        "a.shop = b.shop AND a.sold + INTERVAL '1' DAY * b.id > b.sold"
      })
  void reflectiveSchema(String condition) {
    try (Database database = Database.open()) {
      database.root().add("s", new ReflectiveSchema(new Shop()));
      assertWhole(database, "SELECT *", "s.sales a JOIN s.sales b ON " + condition);
      assertWhole(database, "SELECT b.sold", "s.sales a LEFT JOIN s.sales b ON " + condition);
    }
  }

  @Test
  void jdbcSchemaIsReadWithoutItsJoin() throws SQLException {
    String url = "jdbc:hsqldb:mem:kinds";
    try (Connection hsqldb = DriverManager.getConnection(url + ";shutdown=true");
        Statement statement = hsqldb.createStatement();
        Database database = Database.open()) {
      statement.execute("CREATE TABLE t (id INTEGER, k VARCHAR(5), d DATE)");
      for (int id = 0; id < 20; id++) {
        statement.execute(
            "INSERT INTO t VALUES (" + id + ", 'k" + id % 3 + "', DATE '2020-01-1" + id % 4 + "')");
      }
      database
          .root()
          .add(
              "db",
              JdbcSchema.create(
                  database.root(),
                  "db",
                  JdbcSchema.dataSource(url, null, null, null),
                  null,
                  "PUBLIC"));
      String from =
          "db.t a JOIN db.t b ON a.k = b.k AND a.d <= b.d AND a.k NOT IN ('k1', '東京', 'it''s') AND b.k <> 'é' AND b.id > 2";
      assertWhole(database, "SELECT a.id, b.d", from);
      assertThat(database.explain("SELECT a.id FROM " + from + " TABLESAMPLE JOIN STRAT 5"))
          .contains("EnumerableStratJoin", "JdbcFilter")
          .doesNotContain("JdbcJoin");
    }
  }

  @Test
  void aProjectableTableIsAskedForTheUsedColumnsOnly() {
    Set<List<Integer>> asked = new HashSet<>();
    class Projectable extends AbstractTable implements ProjectableFilterableTable {
      @Override
      public RelDataType getRowType(RelDataTypeFactory factory) {
        return new MemoryTable("k INTEGER, wide INTEGER, v INTEGER", List.of()).getRowType(factory);
      }

      @Override
      public Enumerable<Object[]> scan(DataContext context, List<RexNode> filters, int[] projects) {
        asked.add(Ints.asList(projects).stream().distinct().sorted().toList());
        return Linq4j.asEnumerable(List.of(0, 0, 1))
            .select(k -> Arrays.stream(projects).mapToObj(column -> k + column).toArray());
      }
    }
    try (Database database = Database.open().with("p", new Projectable())) {
      assertThat(
              database.rows("SELECT a.v FROM p a JOIN p b ON a.k = b.k TABLESAMPLE JOIN GROUP 9"))
          .containsExactlyInAnyOrder(List.of(2), List.of(2), List.of(2), List.of(2), List.of(3));
      assertThat(asked).containsExactlyInAnyOrder(List.of(0), List.of(0, 2));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(VALUES 1, 1, 2) x (k) JOIN (SELECT k FROM b) y ON x.k = y.k",
        "(SELECT k, COUNT(*) AS n FROM a GROUP BY k) x JOIN b ON x.n = b.k",
        "(SELECT k FROM a UNION ALL SELECT id FROM b) x JOIN (SELECT * FROM b ORDER BY id DESC LIMIT 5) y ON x.k = y.k",
        "(SELECT k, RANK() OVER (ORDER BY k) AS r FROM a) x JOIN b ON x.r = b.id",
        "one_column x JOIN one_column y ON x.k = y.k",
        "a, LATERAL (SELECT * FROM b WHERE b.k = a.k ORDER BY id LIMIT 2) y",
        "a CROSS JOIN UNNEST(ARRAY[a.id, a.k]) AS u (v)",
        "a LEFT ASOF JOIN b MATCH_CONDITION b.id <= a.id ON a.k = b.k",
        "a JOIN b ON a.k = b.k AND b.id IN (SELECT id FROM a WHERE k = 0)",
        "a LEFT JOIN b ON a.k = b.k AND EXISTS (SELECT 1 FROM a c WHERE c.id = b.id + 5)",
        "a JOIN b ON a.k = b.k JOIN b c ON a.id + b.id = c.id"
      })
  void anyRelationCanBeAnInput(String from) {
    try (Database database =
        SkewedTables.open()
            .with("one_column", MemoryTable.of("k INTEGER", 5, k -> new Object[] {k / 2}))) {
      assertWhole(database, "SELECT *", from);
    }
  }
}
