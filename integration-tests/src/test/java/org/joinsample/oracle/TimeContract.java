package org.joinsample.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.joinsample.testing.Database;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Times finer than milliseconds, in the queries of {@code oracle/times.sql}, in a JVM that is not
 * in UTC.
 */
abstract class TimeContract extends OracleContract {
  private static final String TABLES =
      """
      CREATE TABLE e (id INTEGER, k INTEGER, t TIMESTAMP, z TIMESTAMPTZ, c TIME, m TIMESTAMP, d DATE);
      INSERT INTO e VALUES
        (1, 1, '2024-01-31 12:00:00.123456', '2024-11-03 05:30:00.000001+00', '10:00:00.123456', '2024-01-31 12:00:00.123', '2024-01-31'),
        (2, 1, '2024-01-31 12:00:00.123789', '2024-11-03 06:30:00.000001+00', '10:00:00.123789', '2024-01-31 12:00:00', '2024-02-01'),
        (3, 1, '2024-01-31 12:00:00.123', '2024-11-03 23:59:59.999999+00', '23:59:59.999999', '2024-01-31 12:00:01', '2024-11-03'),
        (4, 2, '2024-03-10 02:30:00', '2024-01-31 12:00:00.123456+00', '00:00:00', '2024-03-10 02:30:00', '2024-03-10'),
        (5, 2, '1969-12-31 23:59:59.999999', '1969-12-31 23:59:59.5+00', '00:00:00.000001', '1969-12-31 23:59:59.999', '1970-01-01'),
        (6, 2, '2024-01-31 23:59:59.999999', NULL, NULL, NULL, NULL),
        (7, NULL, NULL, NULL, NULL, NULL, NULL)""";

  private final TimeZone zone = TimeZone.getDefault();
  private final List<Database> ours = new ArrayList<>();

  TimeContract(Dialect dialect) {
    super(dialect);
  }

  @BeforeAll
  void load(@TempDir Path folder) {
    TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
    oracle.execute("SET TimeZone = 'UTC'; " + TABLES);
    ours.add(oracle.throughJoinsample());
    for (String file : oracle.isPostgres() ? List.<String>of() : List.of("e.parquet", "e.csv")) {
      oracle.execute("COPY e TO '" + folder.resolve(file) + "'");
      ours.add(Database.open("data=" + folder.resolve(file)));
    }
  }

  @AfterAll
  void close() {
    TimeZone.setDefault(zone);
    ours.forEach(Database::close);
  }

  Stream<String> queries() throws IOException {
    return WrittenQueryContract.queries("times.sql", oracle);
  }

  @ParameterizedTest
  @MethodSource("queries")
  void givesTheOraclesAnswer(String query) {
    ours.forEach(database -> WrittenQueryContract.assertAnswer(query, oracle, database));
  }

  @Test
  void jdbcReadsAndBindsEveryDigit() throws SQLException {
    LocalDateTime time = LocalDateTime.parse("2024-01-31T12:00:00.123456");
    Instant moment = Instant.parse("2024-11-03T05:30:00.000001Z");
    for (Database database : ours) {
      for (Object bound : List.of(time, Timestamp.valueOf(time), "2024-01-31 12:00:00.123456")) {
        assertThat(database.rows("SELECT t, z FROM e WHERE t = ?", bound))
            .containsExactly(List.of(Timestamp.valueOf(time), Timestamp.from(moment)));
        assertThat(database.rows("SELECT id FROM e WHERE m = ?", bound)).isEmpty();
      }
      for (Object bound :
          List.of(moment, Timestamp.from(moment), moment.atOffset(ZoneOffset.ofHours(9)))) {
        assertThat(database.number("SELECT id FROM e WHERE z = ?", bound)).isEqualTo(1);
      }
      try (Statement statement = database.connection().createStatement();
          ResultSet row =
              statement.executeQuery("SELECT t, z, c, t - m, ARRAY[t] FROM e WHERE id = 1")) {
        row.next();
        assertThat(row.getMetaData().getColumnType(1)).isEqualTo(java.sql.Types.TIMESTAMP);
        assertThat(row.getString(1)).isEqualTo("2024-01-31 12:00:00.123456");
        assertThat(row.getObject(1, LocalDateTime.class)).isEqualTo(time);
        assertThat(row.getObject(2, OffsetDateTime.class).toInstant()).isEqualTo(moment);
        assertThat(row.getObject(3, LocalTime.class)).isEqualTo("10:00:00.123456");
        assertThat(row.getObject(4, Duration.class)).isEqualTo(Duration.ofNanos(456_000));
        assertThat((Object[]) row.getArray(5).getArray())
            .containsExactly("2024-01-31 12:00:00.123456");
      }
    }
  }

  @Test
  void theZoneIsUtcUnlessThePropertyNamesAnother() {
    String sql =
        "SELECT CAST(CAST(z AS DATE) AS VARCHAR), EXTRACT(HOUR FROM z) FROM e WHERE id = 3";
    try (Database tokyo = Database.open("timeZone=Asia/Tokyo;" + oracle.asSchema())) {
      assertThat(ours.get(0).rows(sql)).containsExactly(List.of("2024-11-03", 23L));
      assertThat(tokyo.rows(sql)).containsExactly(List.of("2024-11-04", 8L));
    }
  }

  @Test
  void aFunctionThatKnowsOnlyMillisecondsFailsAndCutsNothing() {
    assertThat(ours.get(0).error("SELECT CAST(c AS TIMESTAMP) FROM e").getMessage())
        .contains("finer than milliseconds", "TIMESTAMP(3)");
  }
}
