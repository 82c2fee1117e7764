package org.joinsample.internal.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.jspecify.annotations.Nullable;

/**
 * Delimited text, understood from one pass over all of it.
 *
 * <p>A file's encoding comes from its first bytes, and its delimiter and header from its first
 * rows. Each column's type comes from every value in every part.
 */
public final class TextTable implements CheckedText {
  private static final int MAX_PART_NOTES = 10;

  private final TextOptions options;
  private final List<@Nullable Part> parts = new ArrayList<>();
  private final List<ColumnProfile> columns = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private boolean plainValues = true;

  /** A file that has a header or rows. */
  private record Part(
      TextSource source, Layout layout, long rows, PlainCsv format, boolean plain) {}

  private TextTable(List<TextSource> sources, boolean tabs, StopCheck stop) throws IOException {
    this.options = sources.get(0).options;
    Part first = null;
    for (TextSource source : sources) {
      Head head = Head.read(source, tabs);
      boolean lastChance = first == null && parts.size() == sources.size() - 1;
      Part part = head.rows().isEmpty() && !lastChance ? null : profile(source, head, first, stop);
      parts.add(part);
      first = first == null ? part : first;
    }
    if (sources.size() > 1 && notes.size() > MAX_PART_NOTES) {
      List<String> more = notes.subList(MAX_PART_NOTES, notes.size());
      int count = more.size();
      more.clear();
      notes.add("the later parts have " + count + " more such notes");
    }
    settle(Objects.requireNonNull(first), stop);
  }

  /**
   * Reads a table's files through.
   *
   * @param table the file or folder that they make up
   * @param tabs whether their names say that tabs separate their fields
   */
  public static TextTable read(
      Path table,
      List<Path> files,
      boolean tabs,
      TextOptions options,
      Unpacker zstd,
      StopCheck stop)
      throws IOException {
    List<TextSource> sources = new ArrayList<>();
    for (Path file : files) {
      sources.add(new TextSource(file, table.relativize(file).toString(), options, zstd));
    }
    while (true) {
      try {
        return new TextTable(sources, tabs, stop);
      } catch (Records.BadBytes bad) {
        TextSource source = bad.place.source();
        if (!source.tryOtherEncoding(stop)) {
          throw bad.place
              .ambiguous(
                  "the bytes are not "
                      + source.charset()
                      + " text, and do not show their encoding (such as windows-1250, windows-1251, Shift_JIS or GBK)",
                  "encoding=NAME")
              .causedBy(bad);
        }
        // The later parts are likely the same, and each would start the reading over.
        for (TextSource later : sources.subList(sources.indexOf(source) + 1, sources.size())) {
          later.tryOtherEncoding(stop);
        }
      }
    }
  }

  private Part profile(TextSource source, Head head, @Nullable Part first, StopCheck stop)
      throws IOException {
    Layout layout = Layout.find(source, head, first == null ? null : first.layout);
    List<String> names = Layout.names(layout.header());
    if (first == null) {
      names.forEach(name -> columns.add(new ColumnProfile(name, options)));
    } else if (!names.equals(names())) {
      throw ErrorCode.UNREADABLE_FILE.exception(
          source.path,
          "its columns are "
              + String.join(", ", names)
              + ", but those of the part "
              + first.source.partName
              + " are "
              + String.join(", ", names())
              + "; all parts must have the same columns, and parts without a header need "
              + options.advice("header=none"));
    }
    ColumnProfile[] profiles = columns.toArray(ColumnProfile[]::new);
    long rows = 0;
    boolean allQuoted = true;
    try (DataRows data = new DataRows(source, layout, stop)) {
      Records record = data.records;
      while (data.next()) {
        rows++;
        for (int i = 0; i < Math.min(record.count, profiles.length); i++) {
          allQuoted &= record.quoted[i];
          profiles[i].add(record, i);
        }
      }
      if (source.encodingNote() != null) {
        notes.add(source.encodingNote());
      }
      String prefix = source.partName.isEmpty() ? "" : "in " + source.partName + ", ";
      layout.notes().forEach(note -> notes.add(prefix + note));
      notes.addAll(data.notes());
      boolean plain =
          data.isPlain()
              && source.isPureUtf8()
              && options.quote == '"'
              && options.escape == TextOptions.NONE
              && (layout.delimiter() < 0x80 || layout.delimiter() == TextOptions.NONE)
              && columns.size() > 1;
      PlainCsv format =
          new PlainCsv(
              layout.delimiter(),
              layout.headerLine() > 0,
              source.compression,
              allQuoted,
              record.hasLineBreakInField,
              record.longest);
      return new Part(source, layout, rows, format, plain);
    }
  }

  private void settle(Part first, StopCheck stop) throws IOException {
    // A separator at the end of each line makes a column with neither a name nor a value.
    for (int last = columns.size() - 1;
        last > 0 && first.layout.header().get(last).isBlank() && columns.get(last).isEmpty();
        last--) {
      columns.remove(last);
      plainValues = false;
    }
    int evidence =
        columns.stream().mapToInt(ColumnProfile::evidence).reduce(0, (left, right) -> left | right);
    columns.forEach(column -> column.settle(evidence, first.layout.delimiter()));
    boolean changesLineBreaks = false;
    for (Part part : parts) {
      if (part != null) {
        compareNumbers(part, stop);
        changesLineBreaks |=
            part.format.compression() == Compression.ZSTD
                && part.format.hasLineBreakInField()
                && !isPlain(part);
      }
    }
    if (changesLineBreaks) {
      notes.add(
          "each line break within a value is read as a line feed; unpack the file to keep it");
    }
    columns.forEach(column -> notes.addAll(column.notes()));
    for (String name : options.ownTypes()) {
      if (names().stream().noneMatch(name::equalsIgnoreCase)) {
        throw ErrorCode.UNREADABLE_FILE.exception(
            first.source.path,
            "the option types names "
                + name
                + ", but the columns are "
                + String.join(", ", names()));
      }
    }
  }

  private void compareNumbers(Part part, StopCheck stop) throws IOException {
    if (columns.stream().noneMatch(ColumnProfile::needsComparing)) {
      return;
    }
    try (DataRows data = new DataRows(part.source, part.layout, stop)) {
      for (boolean open = true; open && data.next(); ) {
        open = false;
        for (int i = 0; i < columns.size(); i++) {
          columns.get(i).compare(data.records, i);
          open |= columns.get(i).needsComparing();
        }
      }
    }
  }

  @Override
  public List<String> names() {
    return columns.stream().map(column -> column.name).toList();
  }

  @Override
  public List<String> types() {
    return columns.stream().map(ColumnProfile::type).toList();
  }

  @Override
  public long rows(int index) {
    Part part = parts.get(index);
    return part == null ? 0 : part.rows;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  private boolean isPlain(Part part) {
    return part.plain
        && plainValues
        && columns.stream().allMatch(column -> column.isPlain(part.format.quotedEmptyIsNull()));
  }

  @Override
  public @Nullable PlainCsv asPlain(int index) {
    Part part = parts.get(index);
    return part != null && isPlain(part) ? part.format : null;
  }

  @Override
  public PlainCsv rewrite(int index, Path target, StopCheck stop) throws IOException {
    Part part = parts.get(index);
    try (PlainCsvWriter out = new PlainCsvWriter(target)) {
      if (part != null) {
        write(part, out, stop);
      }
      return out.format();
    }
  }

  private void write(Part part, PlainCsvWriter out, StopCheck stop) throws IOException {
    boolean allQuoted = part.format.quotedEmptyIsNull();
    try (DataRows data = new DataRows(part.source, part.layout, stop)) {
      Records record = data.records;
      while (data.next()) {
        for (int i = 0; i < columns.size(); i++) {
          boolean emptyIsText = !allQuoted && i < record.count && record.quoted[i];
          out.add(columns.get(i).rewrite(record.field(i), emptyIsText));
        }
        out.endRow();
      }
    }
  }
}
