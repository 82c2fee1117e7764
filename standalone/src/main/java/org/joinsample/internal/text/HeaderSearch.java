package org.joinsample.internal.text;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells titles, names and data apart in the first rows of a file. */
final class HeaderSearch {
  private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");
  private static final Pattern WHOLE = Pattern.compile("-?\\d{1,9}");

  private final TextOptions options;

  HeaderSearch(TextOptions options) {
    this.options = options;
  }

  /** Returns the first row that spans the table. Titles and captions fill only a few cells. */
  int start(Head head) {
    List<Head.Row> rows = head.rows();
    int width = head.width();
    int used =
        rows.stream()
            .filter(row -> row.cells().size() == width)
            .mapToInt(Head.Row::reach)
            .max()
            .orElse(1);
    for (int i = 0; i < rows.size(); i++) {
      Head.Row row = rows.get(i);
      boolean apart = i + 1 < rows.size() && rows.get(i + 1).line() > row.line() + 1;
      boolean remark = isRemark(row, used) || (apart && row.cells().size() < used);
      // Data frames leave the name of their first column out.
      boolean frame = row.cell(0).isEmpty() && row.filled() == used - 1;
      if (!remark && (2 * row.filled() > used || frame)) {
        int wide = i;
        return IntStream.range(0, wide)
            .filter(top -> !isRemark(rows.get(top), used) && startsNarrowTable(rows, top, wide))
            .findFirst()
            .orElse(wide);
      }
    }
    return 0;
  }

  private static boolean isRemark(Head.Row row, int used) {
    return row.cell(0).startsWith("```")
        || ((row.cell(0).startsWith("#") || row.cell(0).endsWith(":")) && row.filled() < used);
  }

  /** Returns whether a table starts at one row, and a later row is wide only by stray cells. */
  private boolean startsNarrowTable(List<Head.Row> rows, int top, int wide) {
    Head.Row first = rows.get(top);
    Head.Row stray = rows.get(wide);
    int reach = first.reach();
    List<Head.Row> below = rows.subList(wide + 1, rows.size());
    boolean fenced =
        stray.reach() > reach && rows.stream().skip(top).allMatch(row -> row.cell(reach).isEmpty());
    if (first.cells().size() != stray.cells().size()
        || rows.get(top + 1).line() > first.line() + 1
        || first.filled() < Math.max(fenced ? 1 : 2, reach - 1)
        || (reach == 1 && rows.stream().skip(top).anyMatch(row -> row.cell(0).isEmpty()))) {
      return false;
    }
    Head.Row within = new Head.Row(stray.line(), stray.cells().subList(0, reach));
    if (!typedColumns(within, below).isEmpty() && !isLikeData(within, below)) {
      return false;
    }
    long narrow = below.stream().filter(row -> row.reach() <= reach).count();
    return below.isEmpty()
        ? fenced || wide > top + 1
        : 2 * narrow >= below.size() || (fenced && reach > 1);
  }

  /** Returns whether the row at an index and the next hold the names together, as in a survey. */
  boolean isTwoLines(List<Head.Row> rows, int index) {
    if (index < 0 || index + 2 >= rows.size()) {
      return false;
    }
    Head.Row upper = rows.get(index);
    Head.Row lower = rows.get(index + 1);
    int reach = Math.max(upper.reach(), lower.reach());
    return lower.line() == upper.line() + 1
        && lower.cell(0).isEmpty()
        && upper.filled() > 1
        && upper.filled() < reach
        // A title of a few cells, above a data frame, has no gap and covers little of the table.
        && (upper.filled() < upper.reach() || 2 * upper.filled() > reach)
        && IntStream.range(0, reach)
            .allMatch(i -> !upper.cell(i).isEmpty() || !lower.cell(i).isEmpty())
        && !isLikeData(lower, rows.subList(index + 2, rows.size()))
        && rows.stream().skip(index + 2L).noneMatch(row -> row.cell(0).isEmpty());
  }

  /** Returns whether each row starts with a name of its own, for which the header has no cell. */
  static boolean hasRowNames(Head.Row header, List<Head.Row> body) {
    int names = header.cells().size();
    return names > 1
        && body.stream().allMatch(row -> row.cells().size() == names + 1)
        && body.stream().anyMatch(row -> row.reach() > names)
        && body.stream().map(row -> row.cell(0)).distinct().count() == body.size();
  }

  /** Returns the columns in which every value below a row is a number, or every one a date. */
  Map<Integer, Integer> typedColumns(Head.Row row, List<Head.Row> below) {
    Map<Integer, Integer> typed = new TreeMap<>();
    for (int i = 0; i < row.cells().size(); i++) {
      int column = i;
      below.stream()
          .map(other -> other.cell(column))
          .filter(cell -> !ColumnProfile.isMissing(cell, options))
          .mapToInt(cell -> Notation.fitting(cell, options))
          .reduce((left, right) -> left & right)
          .stream()
          .filter(shared -> shared != 0)
          .forEach(shared -> typed.put(column, shared));
    }
    return typed;
  }

  /** Returns whether a row has numbers and dates where those below it have them. */
  boolean isLikeData(Head.Row row, List<Head.Row> below) {
    boolean evidence = false;
    for (Map.Entry<Integer, Integer> column : typedColumns(row, below).entrySet()) {
      String cell = row.cell(column.getKey());
      if (!ColumnProfile.isMissing(cell, options)) {
        if ((Notation.fitting(cell, options) & column.getValue()) == 0) {
          return false;
        }
        evidence = true;
      }
    }
    return evidence;
  }

  /** Returns whether the numbers in a row name the columns, as years and a frame's 0, 1, 2 do. */
  boolean hasNumbersAsNames(Head.Row row, List<Head.Row> below) {
    List<Integer> columns =
        typedColumns(row, below).keySet().stream().filter(i -> !row.cell(i).isEmpty()).toList();
    for (int column : columns) {
      if (YEAR.matcher(row.cell(column)).matches()
          && below.stream().noneMatch(other -> other.cell(column).matches("[12]\\d{3}"))) {
        return true;
      }
    }
    List<String> cells = columns.stream().map(row::cell).toList();
    if (row.cell(0).isEmpty() && row.filled() == row.reach() - 1) {
      List<String> index = below.stream().map(other -> other.cell(0)).toList();
      boolean complete = !index.contains("");
      if (complete && (countsFromZero(index) || countsFromZero(cells) || step(cells) == 1)) {
        return true;
      }
    }
    boolean years = step(cells) != 0 && fitsAll(YEAR, row, columns);
    Pattern kind = years ? YEAR : WHOLE;
    return (years || (cells.size() > 1 && countsFromZero(cells)))
        && 2 * below.stream().filter(other -> fitsAll(kind, other, columns)).count() < below.size();
  }

  private static boolean fitsAll(Pattern kind, Head.Row row, List<Integer> columns) {
    return columns.stream().allMatch(column -> kind.matcher(row.cell(column)).matches());
  }

  private static boolean countsFromZero(List<String> cells) {
    return IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).equals(String.valueOf(i)));
  }

  /**
   * Returns the difference between each whole number and the next, or 0 if there is no one such.
   */
  private static int step(List<String> cells) {
    if (!cells.stream().allMatch(WHOLE.asMatchPredicate())) {
      return 0;
    }
    int[] steps =
        IntStream.range(1, cells.size())
            .map(i -> Integer.parseInt(cells.get(i)) - Integer.parseInt(cells.get(i - 1)))
            .distinct()
            .toArray();
    return steps.length == 1 ? steps[0] : 0;
  }
}
