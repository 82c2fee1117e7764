package org.joinsample.internal.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/** The ways to write a result. */
enum OutputFormat {
  /** Aligned columns. Their widths come from the first rows, so that any result can stream. */
  TABLE {
    @Override
    void write(ResultSet result, Writer out) throws SQLException, IOException {
      List<String> names = names(result);
      if (names.equals(List.of("PLAN"))) {
        while (result.next()) {
          out.write(String.valueOf(text(result, 0)).stripTrailing() + "\n");
        }
        return;
      }
      List<List<String>> first = new ArrayList<>(List.of(names));
      boolean more = result.next();
      for (; more && first.size() <= ROWS_FOR_WIDTHS; more = result.next()) {
        first.add(cells(result));
      }
      int[] widths = new int[names.size()];
      boolean[] numeric = new boolean[names.size()];
      for (int i = 0; i < widths.length; i++) {
        int column = i;
        widths[i] = first.stream().mapToInt(row -> row.get(column).length()).max().orElse(0);
        numeric[i] = isNumeric(result.getMetaData().getColumnType(i + 1));
      }
      first.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
      for (List<String> row : first) {
        line(row, widths, numeric, out);
      }
      for (; more; more = result.next()) {
        line(cells(result), widths, numeric, out);
      }
    }
  },

  /** RFC 4180 with a header. NULL is nothing, and empty text is two quotes. */
  CSV {
    @Override
    void write(ResultSet result, Writer out) throws SQLException, IOException {
      List<String> names = names(result);
      out.write(names.stream().map(OutputFormat::csv).collect(Collectors.joining(",", "", "\n")));
      while (result.next()) {
        for (int i = 0; i < names.size(); i++) {
          out.write(csv(text(result, i)) + (i + 1 < names.size() ? "," : "\n"));
        }
      }
    }
  },

  /** An array of objects. A name that recurs gets a suffix, so that no value is lost. */
  JSON {
    @Override
    void write(ResultSet result, Writer out) throws SQLException, IOException {
      List<String> names =
          SqlValidatorUtil.uniquify(
              names(result), (name, attempt, size) -> name + "_" + (attempt + 2), true);
      JsonGenerator json =
          new JsonFactory()
              .createGenerator(out)
              .disable(JsonGenerator.Feature.FLUSH_PASSED_TO_STREAM);
      json.setRootValueSeparator(null);
      json.writeRaw("[");
      for (String separator = "\n"; result.next(); separator = ",\n") {
        json.writeRaw(separator);
        json.writeStartObject();
        for (int i = 0; i < names.size(); i++) {
          json.writeFieldName(names.get(i));
          Object value = result.getObject(i + 1);
          if (value instanceof Boolean flag) {
            json.writeBoolean(flag);
          } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
            json.writeNumber(text(result, i));
          } else {
            json.writeString(text(result, i));
          }
        }
        json.writeEndObject();
      }
      json.writeRaw("\n]\n");
      json.flush();
    }
  };

  private static final int ROWS_FOR_WIDTHS = 1000;
  private static final CharMatcher NEEDS_QUOTES = CharMatcher.anyOf(",\"\r\n");

  abstract void write(ResultSet result, Writer out) throws SQLException, IOException;

  private static List<String> names(ResultSet result) throws SQLException {
    List<String> names = new ArrayList<>();
    for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
      names.add(result.getMetaData().getColumnLabel(i));
    }
    return names;
  }

  private static @Nullable String text(ResultSet result, int index) throws SQLException {
    Object value = result.getObject(index + 1);
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    }
    return value == null
        ? null
        : value instanceof Number ? value.toString() : result.getString(index + 1);
  }

  private static List<String> cells(ResultSet result) throws SQLException {
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < result.getMetaData().getColumnCount(); i++) {
      String text = text(result, i);
      // A line break would tear the table, and an escape sequence would reach the terminal.
      cells.add(text == null ? "NULL" : CharMatcher.javaIsoControl().replaceFrom(text, ' '));
    }
    return cells;
  }

  private static void line(List<String> cells, int[] widths, boolean[] numeric, Writer out)
      throws IOException {
    StringJoiner line = new StringJoiner("  ");
    for (int i = 0; i < widths.length; i++) {
      line.add(
          numeric[i]
              ? Strings.padStart(cells.get(i), widths[i], ' ')
              : Strings.padEnd(cells.get(i), widths[i], ' '));
    }
    out.write(line.toString().stripTrailing() + "\n");
  }

  private static boolean isNumeric(int jdbcType) {
    return SqlTypeName.NUMERIC_TYPES.contains(SqlTypeName.getNameForJdbcType(jdbcType));
  }

  private static String csv(@Nullable String text) {
    if (text == null) {
      return "";
    }
    return text.isEmpty() || NEEDS_QUOTES.matchesAnyOf(text)
        ? '"' + text.replace("\"", "\"\"") + '"'
        : text;
  }
}
