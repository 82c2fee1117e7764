package org.joinsample.internal.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.jspecify.annotations.Nullable;

/**
 * A table in one or more text files, its parts, all of whose values have been looked at. Each part
 * is plain CSV or can be written as such, so that the loader never has to guess.
 */
public sealed interface CheckedText permits TextTable, JsonTable {
  /** Returns the columns' names. */
  List<String> names();

  /** Returns the columns' types, as DuckDB names them. */
  List<String> types();

  /** Returns the number of rows in a part. */
  long rows(int part);

  /** Returns each decision that left a line out or changed how a value is written. */
  List<String> notes();

  /** Returns how to load a part as it is, or null if it must be rewritten first. */
  @Nullable PlainCsv asPlain(int part);

  /** Writes a part as plain CSV. Each row ends in an empty field, so none is a blank line. */
  PlainCsv rewrite(int part, Path target, StopCheck stop) throws IOException;

  /**
   * How to read a plain CSV file, whose quote is {@code "}.
   *
   * @param quotedEmptyIsNull whether {@code ""} is NULL, as it is where every field has quotes
   * @param longestRow the characters in the longest row
   */
  record PlainCsv(
      char delimiter,
      boolean header,
      Compression compression,
      boolean quotedEmptyIsNull,
      boolean hasLineBreakInField,
      int longestRow) {}
}
