package org.joinsample.examples.paper;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** joinsample itself, through JDBC, over two relations that can be changed between queries. */
final class SqlSampler implements AutoCloseable {
  private final Connection connection = DriverManager.getConnection("jdbc:joinsample:");
  private final Map<String, PreparedStatement> statements = new HashMap<>();
  private final Rows left = new Rows();
  private final Rows right = new Rows();

  SqlSampler() throws SQLException {
    SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
    root.add("r1", left);
    root.add("r2", right);
  }

  /** Makes a join's relations the tables. */
  void load(EquiJoin join) {
    left.load(join.left());
    right.load(join.right());
  }

  /**
   * Draws a sample. Under an ALLOCATION there are no weights, and they are given as NaN.
   *
   * @param clause what follows TABLESAMPLE JOIN, with {@code ?} for the size
   */
  JoinRows sample(String clause, int size, long seed) throws SQLException {
    boolean weighed = !clause.contains("ALLOCATION");
    PreparedStatement query = statements.get(clause);
    if (query == null) {
      query =
          connection.prepareStatement(
              "SELECT r1.id, r2.id%s FROM r1 JOIN r2 USING (k) TABLESAMPLE JOIN %s REPEATABLE (?)"
                  .formatted(weighed ? ", SAMPLE_WEIGHT()" : "", clause));
      statements.put(clause, query);
    }
    query.setLong(1, size);
    query.setLong(2, seed);
    JoinRows sample = new JoinRows();
    try (ResultSet result = query.executeQuery()) {
      while (result.next()) {
        sample.add(result.getInt(1), result.getInt(2), weighed ? result.getDouble(3) : Double.NaN);
      }
    }
    return sample;
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }

  /** A table (id, k) that can only be scanned, so that joinsample has no statistics for it. */
  private static final class Rows extends AbstractTable implements ScannableTable {
    private List<@Nullable Object[]> rows = List.of();

    void load(Relation relation) {
      rows = new ArrayList<>();
      for (int row = 0; row < relation.size(); row++) {
        rows.add(new Object[] {row, relation.key(row)});
      }
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return types.builder().add("id", SqlTypeName.INTEGER).add("k", SqlTypeName.INTEGER).build();
    }

    @Override
    public Enumerable<@Nullable Object[]> scan(DataContext context) {
      return Linq4j.asEnumerable(rows);
    }
  }
}
