package org.joinsample.internal.text;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Writes the rows for {@link CheckedText#rewrite}. */
final class PlainCsvWriter implements Closeable {
  private final Writer out;
  private final StringBuilder line = new StringBuilder();
  private boolean hasLineBreakInField;
  private int longest;

  PlainCsvWriter(Path target) throws IOException {
    out = Files.newBufferedWriter(target);
  }

  void add(@Nullable String value) {
    if (value != null) {
      hasLineBreakInField |= value.indexOf('\n') >= 0 || value.indexOf('\r') >= 0;
      line.append('"').append(value.replace("\"", "\"\"")).append('"');
    }
    line.append(',');
  }

  void endRow() throws IOException {
    longest = Math.max(longest, line.length());
    out.append(line.append('\n'));
    line.setLength(0);
  }

  /** Returns how to read what has been written. */
  CheckedText.PlainCsv format() {
    return new CheckedText.PlainCsv(
        ',', false, Compression.NONE, false, hasLineBreakInField, longest);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
