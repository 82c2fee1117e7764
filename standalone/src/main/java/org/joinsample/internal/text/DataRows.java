package org.joinsample.internal.text;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.connection.CurrentCall;
import org.jspecify.annotations.Nullable;

/** Goes through the records that are rows of the table, and fails on any that may or may not be. */
final class DataRows implements Closeable {
  private static final Pattern REMARK = Pattern.compile("```.*|#.*|\\(\\d+ rows?.*\\)|\\x1A");
  private static final Pattern CAPTION =
      Pattern.compile("(?is)(data )?(sources?|notes?|quelle) ?:.*|(©|copyright ).*");
  private static final Pattern PROSE = Pattern.compile("(?s)(?=.*\\p{L}).*[ :].*");
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(grand )?totals?:?|sum:?|summe:?|gesamt:?");

  final Records records;
  private final TextSource source;
  private final Layout layout;
  private final StopCheck stop;
  private final int width;
  private final @Nullable Set<Long> skipLines;
  private final Tally remarks = new Tally();
  private final Tally blanks = new Tally();
  private final Tally emptyRows = new Tally();
  private final Tally shortRows = new Tally();
  private boolean regular = true;
  private boolean afterBlank;
  private boolean inCaption;
  private long footerLine;
  private long totalLine;
  private long seen;

  DataRows(TextSource source, Layout layout, StopCheck stop) throws IOException {
    this.source = source;
    this.layout = layout;
    this.stop = stop;
    this.width = layout.header().size();
    this.skipLines = source.options.skipLines;
    this.records = new Records(source, layout.delimiter());
  }

  boolean next() throws IOException {
    while (records.next()) {
      if ((seen++ & 0xfff) == 0) {
        stop.checkpoint();
        CurrentCall.report("Reading " + source.path.getFileName() + records.progress());
      }
      if (records.line >= layout.firstLine() && isData()) {
        return true;
      }
      regular &= records.line == 1 && layout.headerLine() == 1 && records.count == width;
    }
    if (totalLine > 0) {
      throw source.ambiguous(
          totalLine,
          "the last row may be a total, or data",
          "skipLines=" + totalLine,
          "skipLines=none");
    }
    return false;
  }

  private boolean isData() {
    boolean keepsAll = skipLines != null && skipLines.isEmpty();
    if (records.isBlank() && !(keepsAll && records.count > 1)) {
      afterBlank = true;
      (records.count > 1 ? emptyRows : blanks).add(records);
      return false;
    } else if (skipLines == null ? isRemark() : skipLines.contains(records.line)) {
      return false;
    } else if (footerLine > 0) {
      throw loneLine(footerLine);
    }
    afterBlank = false;
    inCaption = false;
    regular &= records.count == width;
    if (records.count < width) {
      shortRows.add(records);
    }
    for (int i = width; i < records.count; i++) {
      if (records.ends[i] > records.starts[i]) {
        throw source.ambiguous(
            records.line,
            "this row has "
                + records.count
                + " fields, but the table has "
                + width
                + " columns (a value that holds the delimiter needs quotes)",
            "skipLines=" + records.line,
            "header=LINE",
            "delimiter=CHARACTER");
      }
    }
    totalLine = skipLines == null && isTotal() ? records.line : 0;
    return true;
  }

  /** Returns whether the record is a comment, a footer, or the header over again. */
  private boolean isRemark() {
    boolean remark;
    if (records.count > 1 || width == 1) {
      remark =
          width == 1
              ? records.text[0] == '`' && records.field(0).equals("```")
              : isCaption()
                  || (layout.typed()
                      && startsLikeHeader()
                      && records.fields().equals(layout.header()));
    } else if (REMARK.matcher(records.field(0)).matches()) {
      remark = true;
    } else if (afterBlank) {
      footerLine = footerLine > 0 ? footerLine : records.line;
      remark = true;
    } else {
      throw loneLine(records.line);
    }
    if (remark) {
      remarks.add(records);
    }
    return remark;
  }

  /** Returns whether the record is a line of text that a spreadsheet has padded to a full row. */
  private boolean isCaption() {
    if (!records.hasOnlyFirst()) {
      return false;
    }
    String text = records.field(0);
    boolean misfit =
        layout.typedColumns().contains(0)
            && PROSE.matcher(text).matches()
            && Notation.fitting(text, source.options) == 0;
    boolean caption = CAPTION.matcher(text).matches();
    inCaption = afterBlank ? inCaption || misfit || caption : misfit && caption;
    return inCaption;
  }

  private boolean startsLikeHeader() {
    String name = layout.header().get(0);
    return records.ends[0] == name.length()
        && (name.isEmpty() || records.text[0] == name.charAt(0));
  }

  private JoinSampleException loneLine(long line) {
    return source.ambiguous(
        line,
        "this line has one field, but the table has "
            + width
            + " columns; it may be a remark or a row",
        "skipLines=" + line,
        "skipLines=none");
  }

  private boolean isTotal() {
    int initial = records.text[0] | ' ';
    if (!layout.typed() || (initial != 't' && initial != 's' && initial != 'g')) {
      return false;
    }
    int first = 0;
    while (first < records.count - 1 && records.ends[first] == 0) {
      first++;
    }
    return records.ends[first] <= "grand totals:".length()
        && TOTAL.matcher(records.field(first)).matches();
  }

  /** Returns whether all records so far were a header on line 1 and full rows in plain CSV. */
  boolean isPlain() {
    return regular && records.plain;
  }

  /** Returns what the user should know of the rows, once all have been read. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (remarks.any()) {
      notes.add(
          "remarks or repeated names are left out "
              + remarks
              + "; to keep them, give "
              + source.options.advice("skipLines=none"));
    }
    if (emptyRows.any()) {
      notes.add(
          "rows without any value are left out "
              + emptyRows
              + "; to keep them, give "
              + source.options.advice("skipLines=none"));
    }
    if (shortRows.any()) {
      notes.add("fields are missing at the end, and are read as NULL, " + shortRows);
    }
    if (blanks.any() && width == 1) {
      notes.add("blank lines are left out " + blanks);
    }
    return notes;
  }

  @Override
  public void close() throws IOException {
    records.close();
  }
}
