package org.joinsample.internal.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.joinsample.ErrorCode;

/**
 * Where a file's table starts, and what its columns are called.
 *
 * @param header the cells that hold the names, which are all empty if the file has none
 * @param firstLine the first line that may hold data
 * @param typed whether some column holds numbers or dates, so that names cannot be values
 * @param notes what was decided that the user should know
 */
record Layout(
    char delimiter,
    List<String> header,
    long headerLine,
    long firstLine,
    boolean typed,
    List<String> notes) {
  private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");

  static Layout find(TextSource source, Head head) {
    List<Head.Row> rows = head.rows();
    Long given = source.options.header;
    if (rows.isEmpty() || (given != null && given > 0 && rows.get(0).line() != given)) {
      throw ErrorCode.UNREADABLE_FILE.exception(
          source.path,
          given == null || given == 0 ? "the file is empty" : "line " + given + " holds no names");
    }
    int start = given == null ? start(head) : 0;
    Head.Row first = rows.get(start);
    List<Head.Row> below = rows.subList(start + 1, rows.size());
    // Files that were joined end to end repeat their header.
    List<Head.Row> body =
        first.cells().stream().allMatch(cell -> notations(cell, source.options) == 0)
            ? below.stream().filter(row -> !row.cells().equals(first.cells())).toList()
            : below;
    boolean typed = !typedColumns(first, body, source.options).isEmpty();
    boolean named = given == null ? !isData(first, body, source.options) : given > 0;
    List<String> notes = new ArrayList<>();
    if (start > 0) {
      Head.Row above = rows.get(start - 1);
      boolean mayBeName =
          above.line() + 1 == first.line()
              && above.cells().size() == 1
              && above.cell(0).matches("\\w+");
      if (!named || (mayBeName && !typed)) {
        throw source.ambiguous(
            above.line(),
            "this may be a title or the column names, but the lines below have more fields",
            "header=" + first.line(),
            "delimiter=none");
      }
      notes.add(
          "the column names are on line " + first.line() + ", and the text above them is left out");
    }
    if (!named) {
      if (given == null) {
        notes.add(
            "line "
                + first.line()
                + " looks like data, so the columns are column1, column2 and so on; if it holds names, give "
                + source.options.advice("header=" + first.line()));
      }
      int width = Math.max(head.width(), first.cells().size());
      return new Layout(
          head.delimiter(), Collections.nCopies(width, ""), 0, first.line(), typed, notes);
    }
    if (source.options.skipLines == null && !body.isEmpty()) {
      checkNotUnits(source, body);
    }
    return new Layout(
        head.delimiter(), first.cells(), first.line(), first.line() + 1, typed, notes);
  }

  /** Returns the first row that spans the table. Titles and captions fill only a few cells. */
  private static int start(Head head) {
    int width = head.width();
    int used =
        head.rows().stream()
            .filter(row -> row.cells().size() == width)
            .mapToInt(Head.Row::reach)
            .max()
            .orElse(1);
    for (int i = 0; i < head.rows().size(); i++) {
      Head.Row row = head.rows().get(i);
      boolean remark =
          row.cell(0).startsWith("```")
              || ((row.cell(0).startsWith("#") || row.cell(0).endsWith(":"))
                  && row.filled() < used);
      boolean apart = i + 1 < head.rows().size() && head.rows().get(i + 1).line() > row.line() + 1;
      remark |= apart && row.cells().size() < used;
      // Data frames leave the name of their first column out.
      boolean frame = row.cell(0).isEmpty() && row.filled() == used - 1;
      if (!remark && (2 * row.filled() > used || frame)) {
        return i;
      }
    }
    return 0;
  }

  /** Returns the columns in which every value below a row is a number, or every one a date. */
  private static Map<Integer, Integer> typedColumns(
      Head.Row row, List<Head.Row> below, TextOptions options) {
    Map<Integer, Integer> typed = new TreeMap<>();
    for (int i = 0; i < row.cells().size(); i++) {
      int column = i;
      below.stream()
          .map(other -> other.cell(column))
          .filter(cell -> !ColumnProfile.isMissing(cell, options))
          .mapToInt(cell -> notations(cell, options))
          .reduce((left, right) -> left & right)
          .stream()
          .filter(shared -> shared != 0)
          .forEach(shared -> typed.put(column, shared));
    }
    return typed;
  }

  private static int notations(String cell, TextOptions options) {
    int fits = 0;
    for (Notation notation : Notation.ALL) {
      if ((Notation.allowed(options) & notation.bit()) != 0
          && notation.canonical(cell, options, false) != null) {
        fits |= notation.bit();
      }
    }
    return fits;
  }

  /** Returns whether a row is of a kind with those below it. Years can name columns of amounts. */
  private static boolean isData(Head.Row row, List<Head.Row> below, TextOptions options) {
    boolean evidence = false;
    for (Map.Entry<Integer, Integer> column : typedColumns(row, below, options).entrySet()) {
      String cell = row.cell(column.getKey());
      boolean year =
          YEAR.matcher(cell).matches()
              && below.stream()
                  .noneMatch(other -> other.cell(column.getKey()).matches("[12]\\d{3}"));
      if (!ColumnProfile.isMissing(cell, options)) {
        if (year || (notations(cell, options) & column.getValue()) == 0) {
          return false;
        }
        evidence = true;
      }
    }
    return evidence;
  }

  /** Fails on a row of words above columns of numbers, which would turn them all into text. */
  private static void checkNotUnits(TextSource source, List<Head.Row> body) {
    Head.Row row = body.get(0);
    TextOptions options = source.options;
    Set<Integer> typed = typedColumns(row, body.subList(1, body.size()), options).keySet();
    List<String> values =
        typed.stream()
            .map(row::cell)
            .filter(cell -> !ColumnProfile.isMissing(cell, options))
            .toList();
    long filled =
        row.cells().stream().filter(cell -> !ColumnProfile.isMissing(cell, options)).count();
    // A digit suggests a value, such as 007, that is merely unlike the next few.
    boolean words =
        values.stream()
            .allMatch(cell -> notations(cell, options) == 0 && !Character.isDigit(cell.charAt(0)));
    if (words
        && (values.size() > 1 || (values.size() == 1 && filled == 1 && row.cells().size() > 1))) {
      throw source.ambiguous(
          row.line(),
          "this row has words, such as "
              + TextSource.quote(values.get(0))
              + ", above numbers or dates; it may hold units, names or data",
          "skipLines=" + row.line(),
          "header=" + row.line(),
          "skipLines=none");
    }
  }

  /** Returns a name for each column, which is neither empty nor another's in any case. */
  List<String> names() {
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Set<String> written = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    header.forEach(cell -> written.add(cell.strip()));
    List<String> names = new ArrayList<>();
    for (String cell : header) {
      String stem =
          cell.isBlank() ? "column" + (names.size() + 1) : ColumnProfile.compose(cell.strip());
      String name = stem;
      for (int copy = 2; (copy > 2 && written.contains(name)) || !taken.add(name); copy++) {
        name = stem + "_" + copy;
      }
      names.add(name);
    }
    return names;
  }
}
