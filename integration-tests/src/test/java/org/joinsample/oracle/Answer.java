package org.joinsample.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A query's rows, or its error. Numbers must be equal to the last digit, unless one is a REAL or a
 * DOUBLE or their column's name starts with "near"; those must agree to nine digits.
 */
public record Answer(List<String> names, List<List<Object>> rows, SQLException error) {
  private static final double TOLERANCE = 1e-9;

  /** Runs a query. */
  public static Answer of(Connection connection, String sql) {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      List<String> names = new ArrayList<>();
      for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
        names.add(result.getMetaData().getColumnLabel(column));
      }
      List<List<Object>> rows = new ArrayList<>();
      while (result.next()) {
        List<Object> row = new ArrayList<>();
        for (int column = 1; column <= names.size(); column++) {
          row.add(value(result, column));
        }
        rows.add(row);
      }
      return new Answer(names, rows, null);
    } catch (SQLException e) {
      return new Answer(List.of(), List.of(), e);
    }
  }

  /** A date is its midnight, since the engines differ on the type of a date plus a month. */
  private static Object value(ResultSet result, int column) throws SQLException {
    Object value = result.getObject(column);
    if (value instanceof Array array) {
      Object items = array.getArray();
      return IntStream.range(0, java.lang.reflect.Array.getLength(items))
          .mapToObj(i -> java.lang.reflect.Array.get(items, i))
          .toList()
          .toString();
    } else if (value instanceof java.util.Date || value instanceof Temporal) {
      String text = result.getString(column);
      return LocalDateTime.parse((text.contains(":") ? text : text + " 00:00").replace(' ', 'T'));
    }
    return value;
  }

  /** Asserts that this is the expected answer, in any order or in the same one. */
  public void assertEquals(Answer expected, boolean ordered) {
    if (expected.error != null || error != null) {
      assertSameError(expected);
      return;
    }
    List<List<Object>> missing = new LinkedList<>(sorted(expected.rows, ordered));
    List<List<Object>> extra = new ArrayList<>();
    for (List<Object> row : sorted(rows, ordered)) {
      List<List<Object>> candidates =
          ordered ? missing.subList(0, Math.min(1, missing.size())) : missing;
      Optional<List<Object>> match =
          candidates.stream().filter(other -> isSame(row, other)).findFirst();
      match.ifPresentOrElse(missing::remove, () -> extra.add(row));
    }
    assertThat(extra.isEmpty() && missing.isEmpty())
        .withFailMessage(
            () ->
                "rows too many: "
                    + Iterables.limit(extra, 4)
                    + "\nrows missing:  "
                    + Iterables.limit(missing, 4))
        .isTrue();
  }

  /** DuckDB's driver gives no SQLSTATE, so there any error about a value stands for another. */
  private void assertSameError(Answer expected) {
    if (expected.error == null) {
      throw new AssertionError(
          "unexpected error: " + error.getSQLState() + " " + error.getMessage(), error);
    }
    String state = expected.error.getSQLState();
    String message = expected.error.getMessage();
    assertThat(
            state == null
                ? message.matches("(?s).*(Out of Range|Conversion) Error.*")
                : state.startsWith("22"))
        .withFailMessage("the oracle refuses the query: %s", message)
        .isTrue();
    assertThat((Throwable) error)
        .withFailMessage("expected an error like: %s", message)
        .isNotNull();
    assertThat(error.getSQLState())
        .as("%s, for %s", error, message)
        .isIn("22003", "22012", "22023", "22P02");
  }

  /** Sorting only brings likely matches to the front. */
  private static List<List<Object>> sorted(List<List<Object>> rows, boolean ordered) {
    Map<List<Object>, String> keys = new IdentityHashMap<>();
    rows.forEach(
        row ->
            keys.put(
                row,
                row.stream()
                    .map(value -> value instanceof Number n ? n.floatValue() + 0f : value)
                    .toList()
                    .toString()));
    return ordered ? rows : rows.stream().sorted(Comparator.comparing(keys::get)).toList();
  }

  private boolean isSame(List<Object> row, List<Object> other) {
    return IntStream.range(0, row.size())
        .allMatch(i -> isSame(row.get(i), other.get(i), names.get(i).startsWith("near")));
  }

  private static boolean isSame(Object a, Object b, boolean near) {
    if (!(a instanceof Number x && b instanceof Number y)) {
      return Objects.equals(a, b);
    } else if (a instanceof Float || b instanceof Float) {
      return x.floatValue() == y.floatValue() || Float.compare(x.floatValue(), y.floatValue()) == 0;
    } else if (near || a instanceof Double || b instanceof Double) {
      double size = Math.max(near ? 1 : 1e-3, Math.abs(y.doubleValue()));
      return Double.compare(x.doubleValue(), y.doubleValue()) == 0
          || (Double.isFinite(size)
              && Math.abs(x.doubleValue() - y.doubleValue()) <= TOLERANCE * size);
    }
    return new BigDecimal(a.toString()).compareTo(new BigDecimal(b.toString())) == 0;
  }
}
