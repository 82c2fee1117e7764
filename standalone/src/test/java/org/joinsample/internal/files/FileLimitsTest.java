package org.joinsample.internal.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.junit.jupiter.api.Test;

class FileLimitsTest {
  private static final Path FILE = Path.of("t.csv");

  /** About 400 MB. */
  private static final String LARGE =
      "CREATE TABLE t AS SELECT i, repeat('x', 200) || i AS s FROM range(1800000) r(i)";

  @Test
  void duckDbSpillsWhatIsPastItsLimitAndLeavesNothing() throws Exception {
    Path scratch;
    try (DuckDb database = new DuckDb(8, 1 << 20)) {
      scratch = database.scratchFolder();
      database.execute(LARGE, StopCheck.NEVER);
      String state =
          "SELECT current_setting('memory_limit'), current_setting('threads')::VARCHAR, count(*)::VARCHAR FROM t";
      assertThat(database.query(state, StopCheck.NEVER))
          .containsExactly(List.of("256.0 MiB", "2", "1800000"));
      assertThat(scratch.resolve("spill")).isNotEmptyDirectory();
    }
    assertThat(scratch).doesNotExist();
  }

  @Test
  void onlyAVeryWideTableRaisesTheLimit() throws Exception {
    String limit = "SELECT current_setting('memory_limit')";
    try (DuckDb database = new DuckDb(1, 300 << 20)) {
      database.allowColumns(300);
      assertThat(database.query(limit, StopCheck.NEVER)).containsExactly(List.of("300.0 MiB"));
      database.allowColumns(1000);
      assertThat(database.query(limit, StopCheck.NEVER)).containsExactly(List.of("628.0 MiB"));
    }
  }

  @Test
  void aFullTemporaryFolderIsNamed() throws Exception {
    String expected = "temporary folder " + System.getProperty("java.io.tmpdir") + " is full";
    try (DuckDb database = new DuckDb(1, 1 << 20)) {
      database.execute("SET max_temp_directory_size = '1MB'", StopCheck.NEVER);
      assertThatThrownBy(() -> database.execute(LARGE, StopCheck.NEVER))
          .isInstanceOfSatisfying(
              SQLException.class,
              e -> assertThat(database.failure(FILE, "", e)).hasMessageContaining(expected));
      SQLException copying = new SQLException(new IOException("No space left on device"));
      assertThat(database.failure(FILE, "", copying)).hasMessageContaining(expected);
    }
  }
}
