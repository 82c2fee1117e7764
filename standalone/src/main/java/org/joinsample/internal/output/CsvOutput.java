package org.joinsample.internal.output;

import com.google.common.base.CharMatcher;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** RFC 4180 with a header. NULL is nothing, and empty text is two quotes. */
final class CsvOutput {
  private static final CharMatcher NEEDS_QUOTES = CharMatcher.anyOf(",\"\r\n");

  /** Text that a spreadsheet would run as a formula, or take for a number, a date or a truth. */
  private static final Pattern NOT_WORDS =
      Pattern.compile(
          "(?is)\\P{L}.*|true|false|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/. ]*\\d.*");

  /** A spreadsheet keeps this many digits of a number. */
  private static final int SPREADSHEET_DIGITS = 15;

  private static final int BATCH_CHARACTERS = 1 << 15;

  private CsvOutput() {}

  static void write(Cells cells, Writer out) throws SQLException, IOException {
    out.write(
        cells.names().stream().map(CsvOutput::field).collect(Collectors.joining(",", "", "\n")));
    writeRows(cells, out, "\n", (i, text) -> cells.isNumber(i) ? text : field(text));
  }

  static void writeForSpreadsheet(Cells cells, Writer out) throws SQLException, IOException {
    // Without the mark, Excel reads the file in a legacy code page.
    out.write(
        cells.names().stream()
            .map(CsvOutput::asText)
            .collect(Collectors.joining(",", "\uFEFF", "\r\n")));
    writeRows(
        cells,
        out,
        "\r\n",
        (i, text) ->
            cells.isBoolean(i)
                    || cells.isTime(i)
                    || (cells.isNumber(i) && survives(text, cells.isExact(i)))
                ? text
                : asText(text));
  }

  /** How a column's value that is not NULL is written. */
  private interface Spelling {
    String of(int column, String text);
  }

  private static void writeRows(Cells cells, Writer out, String lineEnd, Spelling spelling)
      throws SQLException, IOException {
    StringBuilder batch = new StringBuilder();
    try {
      while (cells.next()) {
        for (int i = 0; i < cells.count(); i++) {
          String text = cells.text(i);
          batch
              .append(text == null ? "" : spelling.of(i, text))
              .append(i + 1 < cells.count() ? "," : lineEnd);
        }
        if (batch.length() >= BATCH_CHARACTERS) {
          String full = batch.toString();
          batch.setLength(0);
          out.write(full);
        }
      }
    } finally {
      out.append(batch);
    }
  }

  private static boolean survives(String number, boolean exact) {
    return exact
        ? new BigDecimal(number).stripTrailingZeros().precision() <= SPREADSHEET_DIGITS
        : Double.isFinite(Double.parseDouble(number));
  }

  private static String asText(String text) {
    return quoted(NOT_WORDS.matcher(text).matches() ? "'" + text : text);
  }

  private static String field(String text) {
    // Readers, ours among them, drop the spaces around a value that has no quotes.
    boolean bare =
        !text.isEmpty()
            && NEEDS_QUOTES.matchesNoneOf(text)
            && CharMatcher.whitespace().trimFrom(text).length() == text.length();
    return bare ? text : quoted(text);
  }

  static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }
}
