package org.joinsample.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.common.base.CharMatcher;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multisets;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Table;
import org.apache.calcite.util.Util;

/** A connection for tests, whose methods throw no checked exceptions. */
public final class Database implements AutoCloseable {
  private final Connection connection;

  private Database(String url) {
    this.connection = call(() -> DriverManager.getConnection(url));
  }

  /** Opens joinsample with the given properties, such as {@code "demo=true"}. */
  public static Database open(String properties) {
    return new Database("jdbc:joinsample:" + properties);
  }

  /** Opens any URL. */
  public static Database connect(String url) {
    return new Database(url);
  }

  /** Opens joinsample with no tables. */
  public static Database open() {
    return open("");
  }

  /** Opens Calcite as it comes. It is never the judge of an answer. */
  public static Database stockCalcite() {
    return new Database(
        "jdbc:calcite:unquotedCasing=UNCHANGED;caseSensitive=false;conformance=LENIENT");
  }

  public Connection connection() {
    return connection;
  }

  public SchemaPlus root() {
    return call(() -> connection.unwrap(CalciteConnection.class).getRootSchema());
  }

  public Database with(String name, Table table) {
    root().add(name, table);
    return this;
  }

  public Database with(Map<String, ? extends Table> tables) {
    tables.forEach(this::with);
    return this;
  }

  public Prepared prepare(String sql) {
    return new Prepared(call(() -> connection.prepareStatement(sql)));
  }

  public List<List<Object>> rows(String sql, Object... parameters) {
    try (Prepared prepared = prepare(sql)) {
      return prepared.rows(parameters);
    }
  }

  public double number(String sql, Object... parameters) {
    return ((Number) rows(sql, parameters).get(0).get(0)).doubleValue();
  }

  public String explain(String sql) {
    return (String)
        rows(
                "EXPLAIN PLAN FOR " + sql,
                Collections.nCopies(CharMatcher.is('?').countIn(sql), 0).toArray())
            .get(0)
            .get(0);
  }

  /** Returns the error that a statement must give. */
  public SQLException error(String sql, Object... parameters) {
    Throwable failure = catchThrowableOfType(Failure.class, () -> rows(sql, parameters));
    assertThat(failure).as("the failure of %s", sql).isNotNull();
    return (SQLException) failure.getCause();
  }

  /**
   * Tests a sampled query, whose last column is the weight and whose one parameter is the seed,
   * against the rows of its join.
   */
  public Fairness<List<Object>> fairness(List<List<Object>> join, int seeds, String sql) {
    try (Prepared prepared = prepare(sql)) {
      return Fairness.of(join, seeds, seed -> weighted(prepared.rows(seed)));
    }
  }

  /** Splits each row's last column off as its weight. */
  public static List<Fairness.Weighted<List<Object>>> weighted(List<List<Object>> rows) {
    return rows.stream()
        .map(row -> new Fairness.Weighted<>(Util.skipLast(row), (Double) Util.last(row)))
        .toList();
  }

  /** Asserts that two results have the same rows equally often. */
  public static void assertSameRows(List<List<Object>> actual, List<List<Object>> expected) {
    assertThat(Multisets.difference(HashMultiset.create(actual), HashMultiset.create(expected)))
        .as("rows too many")
        .isEmpty();
    assertThat(Multisets.difference(HashMultiset.create(expected), HashMultiset.create(actual)))
        .as("rows missing")
        .isEmpty();
  }

  @Override
  public void close() {
    run(connection);
  }

  private static void run(AutoCloseable closeable) {
    call(
        () -> {
          closeable.close();
          return null;
        });
  }

  private static <T> T call(Callable<T> action) {
    try {
      return action.call();
    } catch (SQLException e) {
      throw new Failure(e);
    } catch (Exception e) {
      throw Util.throwAsRuntime(e);
    }
  }

  /** A SQLException, unchecked. */
  public static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Failure(SQLException cause) {
      super(cause.getMessage(), cause);
    }
  }

  /** A prepared statement. */
  public record Prepared(PreparedStatement statement) implements AutoCloseable {
    public List<List<Object>> rows(Object... parameters) {
      return call(
          () -> {
            for (int i = 0; i < parameters.length; i++) {
              statement.setObject(i + 1, parameters[i]);
            }
            List<List<Object>> rows = new ArrayList<>();
            try (ResultSet result = statement.executeQuery()) {
              int width = result.getMetaData().getColumnCount();
              while (result.next()) {
                List<Object> row = new ArrayList<>();
                for (int column = 1; column <= width; column++) {
                  Object value = result.getObject(column);
                  row.add(value instanceof byte[] bytes ? new ByteString(bytes) : value);
                }
                rows.add(row);
              }
            }
            return rows;
          });
    }

    @Override
    public void close() {
      run(statement);
    }
  }
}
