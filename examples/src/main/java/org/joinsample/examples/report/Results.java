package org.joinsample.examples.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Preconditions;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** A named table of measurements. A measurement that was not made is NaN. */
public final class Results {
  private static final MathContext DIGITS = new MathContext(4);

  private final String name;
  private final List<String> columns;
  private final List<List<Object>> rows = new ArrayList<>();

  /** Creates a table with no rows. */
  public Results(String name, String... columns) {
    this.name = name;
    this.columns = List.of(columns);
  }

  /** Adds a row. */
  public void add(Object... row) {
    Preconditions.checkArgument(row.length == columns.size(), "%s needs %s", name, columns);
    rows.add(List.of(row));
  }

  /** Returns the rows that have one of some values in a column. */
  public Results where(String column, Object... values) {
    Results some = new Results(name, columns.toArray(String[]::new));
    rows.stream()
        .filter(row -> List.of(values).contains(row.get(index(column))))
        .forEach(some.rows::add);
    return some;
  }

  /** Returns a column. */
  public List<Object> values(String column) {
    return rows.stream().map(row -> row.get(index(column))).toList();
  }

  /** Returns a column of numbers. */
  public List<Double> numbers(String column) {
    return values(column).stream().map(value -> ((Number) value).doubleValue()).toList();
  }

  /** Returns the number in a column of the only row. */
  public double number(String column) {
    Preconditions.checkState(rows.size() == 1, "%s has %s rows", name, rows.size());
    return numbers(column).get(0);
  }

  /** Writes the table as a CSV file named after it, and returns the file. */
  Path write(Path folder) throws IOException {
    Path file = folder.resolve(name + ".csv");
    try (CSVPrinter csv =
        CSVFormat.DEFAULT.builder().setRecordSeparator('\n').build().print(file, UTF_8)) {
      csv.printRecord(columns);
      for (List<Object> row : rows) {
        csv.printRecord(row.stream().map(Results::text).toList());
      }
    }
    return file;
  }

  private int index(String column) {
    Preconditions.checkArgument(columns.contains(column), "%s has no column %s", name, column);
    return columns.indexOf(column);
  }

  private static String text(Object value) {
    if (value instanceof Double number) {
      return Double.isFinite(number)
          ? new BigDecimal(number, DIGITS).stripTrailingZeros().toPlainString()
          : "";
    }
    return value.toString();
  }
}
