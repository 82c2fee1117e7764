package org.joinsample.internal.output;

import java.io.IOException;
import java.io.Writer;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.joinsample.internal.terminal.ScreenText;

/** Aligned columns. Their widths come from the first rows, so that any result can stream. */
final class TableOutput {
  private static final int ROWS_FOR_WIDTHS = 1000;

  private TableOutput() {}

  static void write(Cells cells, Writer out) throws SQLException, IOException {
    if (cells.names().equals(List.of("PLAN"))) {
      while (cells.next()) {
        for (String line : String.valueOf(cells.text(0)).lines().toList()) {
          out.write(ScreenText.printable(line) + "\n");
        }
      }
      return;
    }
    List<List<String>> first = new ArrayList<>();
    first.add(cells.names().stream().map(ScreenText::printable).toList());
    boolean more = cells.next();
    for (; more && first.size() <= ROWS_FOR_WIDTHS; more = cells.next()) {
      first.add(row(cells));
    }
    int[] widths = new int[cells.count()];
    for (List<String> row : first) {
      Arrays.setAll(widths, i -> Math.max(widths[i], ScreenText.width(row.get(i))));
    }
    first.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
    for (List<String> row : first) {
      line(row, widths, cells, out);
    }
    for (; more; more = cells.next()) {
      line(row(cells), widths, cells, out);
    }
  }

  private static List<String> row(Cells cells) throws SQLException {
    List<String> row = new ArrayList<>();
    for (int i = 0; i < cells.count(); i++) {
      String text = cells.text(i);
      row.add(text == null ? "NULL" : ScreenText.printable(text));
    }
    return row;
  }

  private static void line(List<String> row, int[] widths, Cells cells, Writer out)
      throws IOException {
    StringJoiner line = new StringJoiner("  ");
    for (int i = 0; i < widths.length; i++) {
      String padding = " ".repeat(Math.max(0, widths[i] - ScreenText.width(row.get(i))));
      line.add(cells.isNumber(i) ? padding + row.get(i) : row.get(i) + padding);
    }
    out.write(line.toString().stripTrailing() + "\n");
  }
}
