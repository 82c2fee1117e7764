package org.joinsample.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Objects;
import org.duckdb.DuckDBDataChunkReader;
import org.duckdb.DuckDBReadableVector;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.options.UserFiles;
import org.joinsample.internal.text.Compression;
import org.joinsample.internal.text.Unpacker;

/** The lines or JSON values that DuckDB finds in a file, as UTF-8 with a line feed after each. */
final class DuckText extends InputStream {
  /** No line or JSON value is just a line feed, so this shows that DuckDB got to the end. */
  private static final String END = "\n";

  private static final int MAX_LINE_BYTES = 1 << 23;

  private final DuckDb database;
  private final Path file;
  private final String query;
  private final String advice;
  private final DuckCursor cursor;
  private ByteBuffer pending = ByteBuffer.allocate(0);
  private boolean ended;

  private DuckText(DuckDb database, Path file, String function, String options, String advice)
      throws IOException {
    this.database = database;
    this.file = file;
    this.advice = advice;
    Compression compression = Compression.of(file);
    try {
      Completeness.check(file, compression);
      this.query =
          "SELECT text::VARCHAR FROM "
              + function
              + "("
              + DuckDb.pathLiteral(database.plainPath(file))
              + ", hive_partitioning = false, compression = "
              + DuckDb.literal(compression)
              + options
              + ") AS file(text)";
      this.cursor =
          database.start(query + " UNION ALL SELECT " + DuckDb.literal(END), StopCheck.NEVER);
    } catch (IOException e) {
      throw ErrorCode.UNREADABLE_FILE.exception(file, UserFiles.reason(e)).causedBy(e);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Reads the lines of a Zstandard file. */
  static Unpacker lines(DuckDb database) {
    // Without its strict mode, DuckDB drops text where it is surprised.
    String options =
        ", auto_detect = false, header = false, columns = {'line': 'VARCHAR'}, delim = '', quote = ''"
            + ", escape = '', comment = '', strict_mode = true, parallel = false, max_line_size = "
            + MAX_LINE_BYTES
            + ", buffer_size = "
            + 2 * MAX_LINE_BYTES;
    String advice = "a .zst file must hold UTF-8 with one kind of line end, or be unpacked first: ";
    return file -> new DuckText(database, file, "read_csv", options, advice);
  }

  /** Reads the values of JSON Lines, or those of one array. */
  static Unpacker jsonValues(DuckDb database) {
    return file ->
        new DuckText(
            database,
            file,
            "read_json_objects",
            ", format = " + jsonFormat(file),
            "it must be valid JSON in UTF-8: ");
  }

  /** DuckDB does not see an array behind a byte-order mark unless it is told. */
  private static String jsonFormat(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(4), UTF_8).startsWith("\uFEFF[") ? "'array'" : "'auto'";
    }
  }

  private RuntimeException failure(SQLException cause) {
    return database.failure(file, advice, cause);
  }

  @Override
  public int read() {
    return fill() ? pending.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    if (length > 0 && !fill()) {
      return -1;
    }
    int count = Math.min(length, pending.remaining());
    pending.get(into, offset, count);
    return count;
  }

  private boolean fill() {
    try {
      while (!pending.hasRemaining() && !ended) {
        DuckDBDataChunkReader chunk = cursor.next();
        if (chunk == null) {
          throw database.whyCutShort(query, StopCheck.NEVER);
        }
        StringBuilder text = new StringBuilder();
        DuckDBReadableVector lines = chunk.vector(0);
        for (int row = 0; row < chunk.rowCount(); row++) {
          String line = Objects.requireNonNullElse(lines.getString(row), "");
          ended = line.equals(END);
          text.append(ended ? "" : line + "\n");
        }
        pending = ByteBuffer.wrap(text.toString().getBytes(UTF_8));
      }
      return pending.hasRemaining();
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      cursor.close();
    } catch (SQLException e) {
      throw failure(e);
    }
  }
}
