package org.joinsample.internal.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.StringJoiner;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.connection.CurrentCall;
import org.joinsample.internal.text.TextTable;

/** Loads a text file into DuckDB, which is told everything and guesses nothing. */
final class TextLoader {
  private static final int DEFAULT_LINE_BYTES = 2_000_000;

  /** A character takes up to three bytes, and an empty field in quotes as many. */
  private static final int BYTES_PER_CHARACTER = 4;

  private TextLoader() {}

  /** Creates a table whose columns are c0, c1 and so on. */
  static void load(TextTable text, Path path, String table, DuckDb database, Guard guard)
      throws SQLException {
    TextTable.PlainCsv plain = text.asPlain();
    if (plain != null) {
      create(table, path, plain, text.types(), "", database, guard);
      return;
    }
    Path copy = database.scratchFolder().resolve(table + ".csv");
    try {
      try {
        create(
            table,
            copy,
            text.rewrite(copy, guard),
            text.types(),
            ", 'end': 'VARCHAR'",
            database,
            guard);
      } finally {
        Files.deleteIfExists(copy);
      }
    } catch (IOException e) {
      guard.checkpoint();
      throw new SQLException(e.toString(), e);
    }
  }

  private static void create(
      String table,
      Path file,
      TextTable.PlainCsv csv,
      List<String> types,
      String padding,
      DuckDb database,
      Guard guard)
      throws SQLException {
    StringJoiner names = new StringJoiner(", ");
    StringJoiner columns = new StringJoiner(", ", "{", padding + "}");
    for (int i = 0; i < types.size(); i++) {
      names.add("c" + i);
      columns.add("'c" + i + "': '" + types.get(i) + "'");
    }
    long lineBytes = (long) BYTES_PER_CHARACTER * csv.longestRow();
    CurrentCall.report("Loading " + file.getFileName());
    database.execute(
        "CREATE TABLE "
            + table
            + " AS SELECT "
            + names
            + " FROM read_csv("
            + database.pathLiteral(file)
            + ", auto_detect = false, hive_partitioning = false, comment = '', quote = '\"', escape = '\"'"
            + ", columns = "
            + columns
            + ", delim = "
            + DuckDb.literal(String.valueOf(csv.delimiter()))
            + ", header = "
            + csv.header()
            + ", compression = "
            + (csv.gzip() ? "'gzip'" : "'none'")
            + ", allow_quoted_nulls = "
            + csv.quotedEmptyIsNull()
            // A thread that starts in the middle of a file cannot tell if it is within quotes.
            + ", parallel = "
            + !csv.hasLineBreakInField()
            + (lineBytes > DEFAULT_LINE_BYTES
                ? ", max_line_size = " + lineBytes + ", buffer_size = " + 2 * lineBytes
                : "")
            + ")",
        guard);
    CurrentCall.report("");
  }
}
