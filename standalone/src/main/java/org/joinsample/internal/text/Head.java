package org.joinsample.internal.text;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.joinsample.JoinSampleException;

/** The first records of a file that are not blank, as one delimiter splits them. */
record Head(char delimiter, List<Row> rows) {
  private static final int ROWS = 100;
  private static final Pattern SEPARATOR_HINT = Pattern.compile("(?i)sep=(.)");
  private static final Pattern LONE_TAB = Pattern.compile("[^,;|\\t]\\t+[^,;|\\t]");

  /** A record and the line on which it starts. */
  record Row(long line, List<String> cells) {
    String cell(int index) {
      return index < cells.size() ? cells.get(index).strip() : "";
    }

    int filled() {
      return (int) cells.stream().filter(cell -> !cell.isBlank()).count();
    }

    /** Returns the number of cells up to the last that is filled. */
    int reach() {
      int reach = cells.size();
      while (reach > 0 && cell(reach - 1).isEmpty()) {
        reach--;
      }
      return reach;
    }
  }

  /** Reads the head with the delimiter that gives the most rows one width. */
  static Head read(TextSource source, boolean tabs) throws IOException {
    Character given = source.options.delimiter;
    if (given != null) {
      return split(source, given, ROWS);
    }
    Head best = null;
    JoinSampleException failure = null;
    // On a tie the comma yields, since it also stands in numbers and in prose.
    for (char delimiter : (tabs ? "\t;," : "\t;,|").toCharArray()) {
      try {
        Head head = split(source, delimiter, ROWS);
        Matcher hint = SEPARATOR_HINT.matcher(head.firstLine());
        if (hint.matches()) {
          Head hinted = split(source, hint.group(1).charAt(0), ROWS);
          return new Head(hinted.delimiter, hinted.rows.subList(1, hinted.rows.size()));
        } else if (head.score() > (best == null ? 0 : best.score())) {
          best = head;
        }
      } catch (JoinSampleException e) {
        // Quotes that make no sense with one delimiter may well do so with the next.
        failure = failure == null || delimiter == ',' ? e : failure;
      }
    }
    if (best == null && failure != null) {
      throw failure;
    }
    return best == null ? split(source, TextOptions.NONE, ROWS) : best;
  }

  private static Head split(TextSource source, char delimiter, int wanted) throws IOException {
    TextOptions options = source.options;
    long first = options.header == null ? 0 : options.header;
    List<Row> rows = new ArrayList<>();
    try (Records records = new Records(source, delimiter)) {
      while (rows.size() < wanted && records.next()) {
        boolean skipped = options.skipLines != null && options.skipLines.contains(records.line);
        if (!records.isBlank() && records.line >= first && !skipped) {
          rows.add(new Row(records.line, records.fields()));
        }
      }
    }
    return new Head(delimiter, rows);
  }

  private String firstLine() {
    return rows.isEmpty() ? "" : String.join(String.valueOf(delimiter), rows.get(0).cells());
  }

  /** Returns the commonest number of fields above 1, or 1. Of two, the earlier counts. */
  int width() {
    Multiset<Integer> widths = LinkedHashMultiset.create();
    rows.stream().map(row -> row.cells().size()).filter(width -> width > 1).forEach(widths::add);
    return widths.isEmpty() ? 1 : Multisets.copyHighestCountFirst(widths).iterator().next();
  }

  /** Returns whether the delimiter is a tab that only ever stands beside the real one. */
  private boolean isPadding() {
    return delimiter == '\t'
        && rows.stream()
            .map(row -> String.join("\t", row.cells()).strip())
            .allMatch(line -> !LONE_TAB.matcher(line).find())
        && rows.stream().anyMatch(row -> row.filled() > 1);
  }

  private long score() {
    int width = width();
    if (width == 1 || isPadding()) {
      return 0;
    }
    long split = rows.stream().filter(row -> row.cells().size() > 1).count();
    long regular = rows.stream().filter(row -> row.cells().size() == width).count();
    // A comma here and there in a single column does not make a table.
    boolean table = rows.get(0).cells().size() > 1 || (regular > 1 && 2 * regular >= rows.size());
    return table ? split + regular : 0;
  }
}
