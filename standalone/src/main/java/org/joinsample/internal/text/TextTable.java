package org.joinsample.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.Guard;
import org.jspecify.annotations.Nullable;

/**
 * A delimited text file, understood from one pass over all of it.
 *
 * <p>Its encoding comes from its first bytes, its delimiter and header from its first rows, and
 * each column's type from every value. A file that proves to be plain CSV can be loaded as it is;
 * any other is first written out again as plain CSV, so that the loader never has to guess.
 */
public final class TextTable {
  private final TextSource source;
  private final Layout layout;
  private final List<ColumnProfile> columns = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final PlainCsv format;
  private long rows;
  private boolean allQuoted = true;
  private boolean plain;

  /**
   * How to read a plain CSV file, whose quote is {@code "}.
   *
   * @param quotedEmptyIsNull whether {@code ""} is NULL, as it is where every field has quotes
   * @param longestRow the characters in the longest row
   */
  public record PlainCsv(
      char delimiter,
      boolean header,
      boolean gzip,
      boolean quotedEmptyIsNull,
      boolean hasLineBreakInField,
      int longestRow) {}

  private TextTable(TextSource source, boolean tabs, Guard guard) throws IOException {
    this.source = source;
    this.layout = Layout.find(source, Head.read(source, tabs));
    layout.names().forEach(name -> columns.add(new ColumnProfile(name, source)));
    TextOptions options = source.options;
    try (DataRows data = new DataRows(source, layout, guard)) {
      profile(data);
      plain =
          data.isPlain()
              && source.charset().equals(UTF_8)
              && options.quote == '"'
              && options.escape == TextOptions.NONE
              && (layout.delimiter() < 0x80 || layout.delimiter() == TextOptions.NONE)
              && columns.size() > 1;
      notes.addAll(layout.notes());
      notes.addAll(data.notes());
      format =
          new PlainCsv(
              layout.delimiter(),
              layout.headerLine() > 0,
              source.gzip,
              allQuoted,
              data.records.hasLineBreakInField,
              data.records.longest);
    }
    // A separator at the end of each line makes a column with neither a name nor a value.
    for (int last = columns.size() - 1;
        last > 0 && layout.header().get(last).isBlank() && columns.get(last).isEmpty();
        last--) {
      columns.remove(last);
      plain = false;
    }
    int evidence =
        columns.stream().mapToInt(ColumnProfile::evidence).reduce(0, (left, right) -> left | right);
    for (ColumnProfile column : columns) {
      column.settle(evidence, layout.delimiter());
      plain &= column.isPlain(allQuoted);
      notes.addAll(column.notes());
    }
    for (String name : options.ownTypes()) {
      if (names().stream().noneMatch(name::equalsIgnoreCase)) {
        throw ErrorCode.UNREADABLE_FILE.exception(
            source.path,
            "the option types names "
                + name
                + ", but the columns are "
                + String.join(", ", names()));
      }
    }
  }

  /**
   * Reads a file through.
   *
   * @param tabs whether its name says that tabs separate its fields
   */
  public static TextTable read(Path path, boolean tabs, TextOptions options, Guard guard)
      throws IOException {
    TextSource source = new TextSource(path, options);
    try {
      return new TextTable(source, tabs, guard);
    } catch (Records.BadBytes bad) {
      JoinSampleException unknown =
          source.ambiguous(
              bad.line,
              "the bytes are not "
                  + source.charset()
                  + " text, and do not show their encoding (such as windows-1250, windows-1251, Shift_JIS or GBK)",
              "encoding=NAME");
      try {
        if (source.tryWestern(guard)) {
          TextTable table = new TextTable(source, tabs, guard);
          table.notes.add(
              0,
              "line "
                  + bad.line
                  + " is not UTF-8, so the file is read as "
                  + TextSource.WESTERN
                  + "; if its accents look wrong, give "
                  + options.advice("encoding=NAME"));
          return table;
        }
      } catch (Records.BadBytes again) {
        throw unknown.causedBy(again);
      }
      throw unknown.causedBy(bad);
    }
  }

  private void profile(DataRows data) throws IOException {
    ColumnProfile[] profiles = columns.toArray(ColumnProfile[]::new);
    Records record = data.records;
    while (data.next()) {
      rows++;
      for (int i = 0; i < Math.min(record.count, profiles.length); i++) {
        allQuoted &= record.quoted[i];
        profiles[i].add(record, i);
      }
    }
  }

  /** Returns the columns' names. */
  public List<String> names() {
    return columns.stream().map(column -> column.name).toList();
  }

  /** Returns the columns' types, as DuckDB names them. */
  public List<String> types() {
    return columns.stream().map(ColumnProfile::type).toList();
  }

  /** Returns the number of rows. */
  public long rows() {
    return rows;
  }

  /** Returns each decision that left a line out or changed how a value is written. */
  public List<String> notes() {
    return notes;
  }

  /** Returns how to load the file as it is, or null if it must be rewritten first. */
  public @Nullable PlainCsv asPlain() {
    return plain ? format : null;
  }

  /** Writes the rows as plain CSV. Each ends in an empty field, so that none is a blank line. */
  public PlainCsv rewrite(Path target, Guard guard) throws IOException {
    int longest = 0;
    StringBuilder line = new StringBuilder();
    try (DataRows data = new DataRows(source, layout, guard);
        Writer out = Files.newBufferedWriter(target)) {
      Records record = data.records;
      while (data.next()) {
        line.setLength(0);
        for (int i = 0; i < columns.size(); i++) {
          String value =
              columns
                  .get(i)
                  .rewrite(record.field(i), !allQuoted && i < record.count && record.quoted[i]);
          if (value != null) {
            line.append('"').append(value.replace("\"", "\"\"")).append('"');
          }
          line.append(',');
        }
        longest = Math.max(longest, line.length());
        out.append(line.append('\n'));
      }
    }
    return new PlainCsv(',', false, false, false, format.hasLineBreakInField(), longest);
  }
}
