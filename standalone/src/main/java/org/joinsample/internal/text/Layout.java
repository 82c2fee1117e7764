package org.joinsample.internal.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joinsample.ErrorCode;
import org.jspecify.annotations.Nullable;

/**
 * Where a file's table starts, and what its columns are called.
 *
 * @param header the cells that hold the names, which are all empty if the file has none
 * @param firstLine the first line that may hold data
 * @param typedColumns the columns that hold numbers or dates, in which words cannot be values
 * @param notes what was decided that the user should know
 */
record Layout(
    char delimiter,
    List<String> header,
    long headerLine,
    long firstLine,
    Set<Integer> typedColumns,
    List<String> notes) {

  /**
   * Finds a file's layout.
   *
   * @param model the layout of the table's first part, if this is a later one
   */
  static Layout find(TextSource source, Head head, @Nullable Layout model) {
    List<Head.Row> rows = head.rows();
    TextOptions options = source.options;
    Long given = options.header;
    if (rows.isEmpty() || (given != null && given > 0 && rows.get(0).line() != given)) {
      throw ErrorCode.UNREADABLE_FILE.exception(
          source.path,
          given == null || given == 0 ? "the file is empty" : "line " + given + " holds no names");
    }
    HeaderSearch search = new HeaderSearch(options);
    boolean bare = model != null && model.headerLine == 0;
    int found = given == null && !bare ? search.start(head) : 0;
    boolean guessing = given == null && options.skipLines == null && !bare;
    int start = guessing && search.isTwoLines(rows, found - 1) ? found - 1 : found;
    int end = guessing && search.isTwoLines(rows, start) ? start + 1 : start;
    Head.Row first = rows.get(start);
    List<Head.Row> body = withoutRepeats(first, rows.subList(end + 1, rows.size()), options);
    List<String> notes = new ArrayList<>();
    if (end > start) {
      first = joined(first, rows.get(end), found == start);
      notes.add(
          "the column names are taken from lines "
              + first.line()
              + " and "
              + rows.get(end).line()
              + "; to use just one, give "
              + options.advice("header=" + first.line(), "header=" + rows.get(end).line()));
    } else if ((given == null || given > 0) && HeaderSearch.hasRowNames(first, body)) {
      first =
          new Head.Row(first.line(), Stream.concat(Stream.of(""), first.cells().stream()).toList());
      notes.add(
          "each row has one more field than there are names, so the first is read as the row's name, in column1");
    }
    // A footer says nothing of the type of the first column.
    List<Head.Row> full = body.stream().filter(row -> row.reach() > 1).toList();
    Set<Integer> typed = search.typedColumns(first, full.isEmpty() ? body : full).keySet();
    boolean likeData = given == null && search.isLikeData(first, body);
    boolean named =
        given == null ? !bare && (!likeData || search.hasNumbersAsNames(first, body)) : given > 0;
    if (start > 0) {
      checkIsTitle(source, rows.get(start - 1), first, named, !typed.isEmpty());
      notes.add(
          "the column names are on line " + first.line() + ", and the text above them is left out");
    }
    if (!named) {
      if (likeData && !bare) {
        notes.add(
            "line "
                + first.line()
                + " looks like data, so the columns are column1, column2 and so on; if it holds names, give "
                + options.advice("header=" + first.line()));
      }
      int width = Math.max(head.width(), first.cells().size());
      return new Layout(
          head.delimiter(), Collections.nCopies(width, ""), 0, first.line(), typed, notes);
    } else if (likeData && start == 0) {
      notes.add(
          "the numbers on line "
              + first.line()
              + " are read as column names; if they are data, give "
              + options.advice("header=none"));
    }
    if (options.skipLines == null && !body.isEmpty()) {
      checkNotUnits(source, search, body);
    }
    return new Layout(
        head.delimiter(), first.cells(), first.line(), rows.get(end).line() + 1, typed, notes);
  }

  /** Returns whether some column holds numbers or dates, so that names cannot be values. */
  boolean typed() {
    return !typedColumns.isEmpty();
  }

  /** Files that were joined end to end repeat their header. */
  private static List<Head.Row> withoutRepeats(
      Head.Row first, List<Head.Row> below, TextOptions options) {
    return first.cells().stream().allMatch(cell -> Notation.fitting(cell, options) == 0)
        ? below.stream().filter(row -> !row.cells().equals(first.cells())).toList()
        : below;
  }

  /**
   * Makes one row of two that hold names. An upper name that spans several columns yields to the
   * lower ones, unless the upper row names most of the table.
   */
  private static Head.Row joined(Head.Row upper, Head.Row lower, boolean upperNamesMost) {
    return new Head.Row(
        upper.line(),
        IntStream.range(0, Math.max(upper.cells().size(), lower.cells().size()))
            .mapToObj(
                i -> {
                  boolean spans = upper.cell(i + 1).isEmpty() && i + 1 < lower.reach();
                  boolean yields = spans && !upperNamesMost && !lower.cell(i).isEmpty();
                  return yields || upper.cell(i).isEmpty() ? lower.cell(i) : upper.cell(i);
                })
            .toList());
  }

  private static void checkIsTitle(
      TextSource source, Head.Row above, Head.Row first, boolean named, boolean typed) {
    boolean mayBeName =
        above.line() + 1 == first.line()
            && above.cells().size() == 1
            && above.cell(0).matches("\\w+");
    if (!named || (mayBeName && !typed)) {
      throw source.ambiguous(
          above.line(),
          "this may be a title or the column names, but the lines below have more fields",
          "header=" + first.line(),
          above.cells().size() == 1 ? "delimiter=none" : "header=" + above.line());
    }
  }

  /** Fails on a row of words above columns of numbers, which would turn them all into text. */
  private static void checkNotUnits(TextSource source, HeaderSearch search, List<Head.Row> body) {
    Head.Row row = body.get(0);
    TextOptions options = source.options;
    Set<Integer> typed = search.typedColumns(row, body.subList(1, body.size())).keySet();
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
            .allMatch(
                cell -> Notation.fitting(cell, options) == 0 && !Character.isDigit(cell.charAt(0)));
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
  static List<String> names(List<String> header) {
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
