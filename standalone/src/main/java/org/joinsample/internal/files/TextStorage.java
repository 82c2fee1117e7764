package org.joinsample.internal.files;

import com.google.common.collect.Streams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.connection.CurrentCall;
import org.joinsample.internal.text.CheckedText;

/** Text files, loaded into DuckDB, which is told everything and guesses nothing. */
final class TextStorage implements Storage {
  private static final int DEFAULT_LINE_BYTES = 2_000_000;

  /** A character takes up to three bytes, and an empty field in quotes as many. */
  private static final int BYTES_PER_CHARACTER = 4;

  private final CheckedText text;
  private final List<Part> parts;
  private final DuckDb database;
  private final LoadedParts loaded;

  TextStorage(CheckedText text, List<Part> parts, DuckDb database) {
    this.text = text;
    this.parts = parts;
    this.database = database;
    this.loaded = new LoadedParts(database, parts, this::load);
  }

  @Override
  public List<FileColumn> columns() {
    return Streams.zip(text.names().stream(), text.types().stream(), FileColumn::of).toList();
  }

  @Override
  public double estimatedRows() {
    return (double) IntStream.range(0, parts.size()).mapToLong(text::rows).sum();
  }

  @Override
  public long[] rows(List<Integer> wanted, StopCheck stop) {
    return wanted.stream().mapToLong(text::rows).toArray();
  }

  @Override
  public String select(List<Integer> wanted, StopCheck stop) throws SQLException {
    return loaded.select(wanted, stop);
  }

  @Override
  public void discard() throws SQLException {
    loaded.discard();
  }

  private long load(int part, String statementStart, StopCheck stop) throws SQLException {
    database.allowColumns(text.types().size());
    Path file = parts.get(part).path();
    CheckedText.PlainCsv plain = text.asPlain(part);
    if (plain != null) {
      execute(statementStart + query(file, plain, ""), file, stop);
      return text.rows(part);
    }
    Path copy = database.scratchFolder().resolve(database.newName() + ".csv");
    try {
      try {
        CheckedText.PlainCsv written = text.rewrite(part, copy, stop);
        execute(statementStart + query(copy, written, ", 'end': 'VARCHAR'"), file, stop);
        return text.rows(part);
      } finally {
        Files.deleteIfExists(copy);
      }
    } catch (IOException e) {
      stop.checkpoint();
      throw new SQLException(e.toString(), e);
    }
  }

  private void execute(String sql, Path file, StopCheck stop) throws SQLException {
    CurrentCall.report("Loading " + file.getFileName());
    database.execute(sql, stop);
    CurrentCall.report("");
  }

  private String query(Path file, CheckedText.PlainCsv csv, String padding) throws SQLException {
    List<String> types = text.types();
    StringJoiner names = new StringJoiner(", ");
    StringJoiner columns = new StringJoiner(", ", "{", padding + "}");
    for (int i = 0; i < types.size(); i++) {
      names.add("c" + i);
      columns.add("'c" + i + "': '" + FileColumn.stored(types.get(i)) + "'");
    }
    long lineBytes = (long) BYTES_PER_CHARACTER * csv.longestRow();
    return "(SELECT "
        + names
        + " FROM read_csv("
        + DuckDb.pathLiteral(database.plainPath(file))
        + ", auto_detect = false, hive_partitioning = false, comment = '', quote = '\"', escape = '\"'"
        + ", columns = "
        + columns
        + ", delim = "
        + DuckDb.literal(String.valueOf(csv.delimiter()))
        + ", header = "
        + csv.header()
        + ", compression = "
        + DuckDb.literal(csv.compression())
        + ", allow_quoted_nulls = "
        + csv.quotedEmptyIsNull()
        // A thread that starts in the middle of a file cannot tell if it is within quotes.
        + ", parallel = "
        + !csv.hasLineBreakInField()
        + (lineBytes > DEFAULT_LINE_BYTES
            ? ", max_line_size = " + lineBytes + ", buffer_size = " + 2 * lineBytes
            : "")
        + "))";
  }
}
