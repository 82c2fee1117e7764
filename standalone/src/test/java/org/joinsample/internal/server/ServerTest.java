package org.joinsample.internal.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.common.collect.ObjectArrays;
import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.joinsample.testing.Results;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ServerTest {
  private static final String PREPARED =
      "SELECT a.origin, b.destination, SAMPLE_WEIGHT() FROM routes a JOIN routes b ON a.destination = b.origin"
          + " TABLESAMPLE JOIN (GROUP) ? REPEATABLE (?) WHERE a.origin <> ?";

  private static TestServer shared;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws SQLException {
    shared = TestServer.start("--demo");
  }

  @AfterAll
  static void stop() throws SQLException {
    shared.close();
  }

  private static List<String> prepared(Connection connection, int size, int fetchSize)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(PREPARED)) {
      statement.setFetchSize(fetchSize);
      statement.setInt(1, size);
      statement.setLong(2, Long.MIN_VALUE);
      statement.setString(3, "SFO");
      List<String> rows = Results.rows(statement.executeQuery());
      assertThat(Results.rows(statement.executeQuery())).isEqualTo(rows);
      return rows;
    }
  }

  @Test
  void theGateReadsTheDialectThatTheDriverReads() throws SQLException {
    try (Connection remote = shared.connect()) {
      assertThat(
              Results.rows(
                  remote,
                  "SELECT value::text, AVG(year), MAX(user) FROM (VALUES (7, 1, 'ann'), (7, 2, 'al')) t (value, year, user)"
                      + " WHERE user ILIKE 'A%' GROUP BY value;"))
          .singleElement()
          .asString()
          .matches("7\\|1\\.50*\\|ann");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"protobuf", "json"})
  void theStockDriverGetsWhatALocalOneDoes(String serialization) throws SQLException {
    // More rows than one frame holds, since Avatica builds the later frames differently.
    String values =
        "SELECT latitude, name, 'é東' AS u, CAST(12345678901234567890.1234567890 AS DECIMAL(38, 10)) AS d, DATE '0001-01-01' AS early,"
            + " TIMESTAMP '2024-03-10 02:30:00.5' AS ts, TIME '23:59:59' AS t, CAST(NULL AS DATE) AS z FROM airports LIMIT 250";
    try (TestServer server = TestServer.start("--demo", "--serialization", serialization);
        Connection remote = server.connect();
        Connection local = Results.demo()) {
      for (String sql : List.of(Results.SAMPLE, values, "SELECT * FROM routes WHERE FALSE")) {
        assertThat(Results.table(remote, sql)).isEqualTo(Results.table(local, sql));
      }
      for (String value :
          List.of(
              "ARRAY[1, 2]",
              "ARRAY['a', 'b']",
              "CAST(0.1 AS REAL)",
              "TRUE",
              "CAST(7 AS TINYINT)",
              "CAST(NULL AS INTEGER)")) {
        assertThat(Results.rows(remote, "SELECT " + value))
            .isEqualTo(Results.rows(local, "SELECT " + value));
      }
      try (PreparedStatement echo =
          remote.prepareStatement(
              "SELECT CAST(? AS DATE), CAST(? AS TIMESTAMP(3)), CAST(? AS DECIMAL(30, 2))")) {
        echo.setDate(1, java.sql.Date.valueOf("2024-01-31"));
        echo.setTimestamp(2, Timestamp.valueOf("2024-07-01 12:00:00.5"));
        echo.setBigDecimal(3, new BigDecimal("12345678901234567890.12"));
        assertThat(Results.rows(echo.executeQuery()))
            .containsExactly("2024-01-31|2024-07-01 12:00:00.500|12345678901234567890.12");
      }
      try (ResultSet bytes = remote.createStatement().executeQuery("SELECT x'00ff'")) {
        assertThat(bytes.next()).isTrue();
        assertThat(bytes.getBytes(1)).containsExactly(0, -1);
      }
      assertThat(Results.rows(remote, "EXPLAIN PLAN FOR " + Results.SAMPLE))
          .singleElement()
          .asString()
          .contains("StratJoin");
      List<String> expected = prepared(local, 1050, 100);
      for (int fetchSize : new int[] {0, 77, 1_000_000}) {
        assertThat(prepared(remote, 1050, fetchSize)).hasSize(1050).isEqualTo(expected);
      }
      assertThat(Results.rows(remote.getMetaData().getTables(null, "files", "%", null))).hasSize(2);
      assertThat(Results.rows(remote.getMetaData().getColumns(null, "files", "airports", "%")))
          .hasSize(7)
          .isEqualTo(Results.rows(local.getMetaData().getColumns(null, "files", "airports", "%")));
    }
  }

  private static void assertRefused(Connection connection, String sql, String state, String message)
      throws SQLException {
    SQLException error =
        catchThrowableOfType(SQLException.class, () -> Results.rows(connection, sql));
    assertThat(error.getMessage()).contains(message);
    assertThat(error.getSQLState()).isEqualTo(state);
    assertThat(Results.rows(connection, "VALUES 1")).containsExactly("1");
  }

  @Test
  void badSqlIsRefusedWithItsState() throws SQLException {
    try (Connection connection = shared.connect()) {
      assertRefused(connection, "SELECT nope FROM routes", "42000", "Column 'nope' not found");
      assertRefused(connection, "SELECT # 'a", "42601", "line 1");
      assertRefused(
          connection,
          "SELECT * FROM routes a, routes b TABLESAMPLE JOIN FAST 5",
          "42601",
          "write MAXRAND");
      assertRefused(
          connection, "VALUES 1" + " ".repeat(Limits.SQL_LENGTH), "54000", "limit of 100000");
      assertRefused(
          connection, "VALUES " + "(".repeat(33) + "1" + ")".repeat(33), "54000", "limit of 32");
      assertRefused(connection, "VALUES 1" + " + 1".repeat(600), "54000", "limit of 500");
      assertThat(
              Results.rows(
                  connection,
                  "VALUES " + "(".repeat(32) + "'" + "(".repeat(99) + "'" + ")".repeat(32)))
          .hasSize(1);
      assertThat(
              Results.rows(connection, "SELECT * FROM (".repeat(32) + "VALUES 1" + ")".repeat(32)))
          .containsExactly("1");
    }
  }

  @Test
  void itIsReadOnly() throws SQLException {
    try (Connection connection = shared.connect();
        Statement statement = connection.createStatement()) {
      for (String sql :
          List.of(
              "DELETE FROM routes",
              "INSERT INTO routes VALUES ('a', 'b', 1)",
              "CREATE VIEW v AS VALUES 1",
              "ALTER SYSTEM SET a = 1",
              "VALUES NEXT VALUE FOR s")) {
        assertRefused(connection, sql, "25006", "read-only");
        assertThatThrownBy(() -> connection.prepareStatement(sql)).hasMessageContaining("25006");
      }
      statement.addBatch("DELETE FROM routes");
      assertThatThrownBy(statement::executeBatch).hasMessageContaining("read-only");
    }
  }

  @Test
  void aClientNamesNoClassOrFile() throws Exception {
    Path other = Files.writeString(folder.resolve("other.csv"), "a,b\n1,2\n");
    for (String name :
        List.of(
            "data",
            "model",
            "MODEL",
            "schemaFactory",
            "schemaType",
            "parserFactory",
            "typeSystem",
            "fun",
            "memoryLimit",
            "csv.header")) {
      assertThatThrownBy(() -> shared.connect(name, other.toString()))
          .hasMessageContaining("may not set '" + name + "'");
    }
    try (Connection connection =
        shared.connect("caseSensitive", "true", "user", "", "password", "")) {
      assertRefused(connection, "SELECT * FROM ROUTES", "42000", "not found");
      assertRefused(connection, "SELECT * FROM \"" + other + "\"", "42000", "not found");
      assertRefused(
          connection, "SELECT * FROM TABLE(read_csv('" + other + "'))", "42000", "No match found");
    }
  }

  @Test
  void aQueryStopsAtTheTimeout() throws SQLException {
    try (Connection connection = shared.connect("queryTimeout", "1")) {
      assertRefused(connection, Results.ENDLESS, "57014", "timeout of 1 s");
      assertRefused(
          connection,
          "WITH RECURSIVE r (n) AS (VALUES 1 UNION ALL SELECT n FROM r) SELECT COUNT(*) FROM r",
          "57014",
          "timeout of 1 s");
    }
  }

  private static Future<List<String>> startEndless(Connection connection)
      throws InterruptedException {
    FutureTask<List<String>> query =
        new FutureTask<>(() -> Results.rows(connection, Results.ENDLESS));
    new Thread(query).start();
    Results.eventually(
        "the query runs",
        () ->
            Thread.getAllStackTraces().values().stream()
                .flatMap(Arrays::stream)
                .anyMatch(frame -> frame.getClassName().contains("EndingRows")));
    return query;
  }

  @Test
  void closingAConnectionOrTheServerStopsAQuery() throws Exception {
    Future<List<String>> query;
    try (TestServer server = TestServer.start("--demo")) {
      try (Connection connection = server.connect()) {
        query = startEndless(connection);
      }
      assertThatThrownBy(query::get).hasMessageContaining("cancelled");
      query = startEndless(server.connect());
    }
    assertThatThrownBy(query::get).hasMessageContaining("cancelled");
  }

  @Test
  void aRequestThatIsTooLargeIsRefused() throws SQLException {
    try (Connection connection = shared.connect();
        PreparedStatement statement =
            connection.prepareStatement("SELECT * FROM routes WHERE origin = ?")) {
      statement.setString(1, "x".repeat(Limits.REQUEST_BYTES));
      assertThatThrownBy(statement::executeQuery).hasMessageContaining("413");
    }
  }

  @Test
  void connectionsAndStatementsAreLimitedAndAbandonedOnesExpire() throws Exception {
    try (TestServer server = TestServer.start("--demo", "--max-connections", "1")) {
      try (Connection only = server.connect()) {
        assertThatThrownBy(server::connect)
            .hasMessageContaining("One more connection is past the server's limit of 1");
        for (int i = 0; i < Limits.STATEMENTS_PER_CONNECTION; i++) {
          only.createStatement();
        }
        assertThatThrownBy(only::createStatement).hasMessageContaining("limit of 256");
      }
      server.connect().close();
    }
    try (TestServer server = TestServer.start("--demo", "--idle-timeout", "1")) {
      ResultSet half =
          server.connect().createStatement().executeQuery(Results.SAMPLE.replace(" 5 ", " 5000 "));
      Results.eventually("the connection expires", () -> server.server().connections() == 0);
      assertThat(server.server().memory().reserved()).isZero();
      assertThatThrownBy(() -> Results.rows(half)).hasMessageContaining("idle for over 1 s");
    }
  }

  @Test
  void clientsShareOneMemoryBudget() throws SQLException {
    try (TestServer server = TestServer.start("--demo", "--memory-limit", "8M");
        Connection first = server.connect();
        Connection second = server.connect()) {
      assertRefused(
          first,
          Results.SAMPLE.replace(" 5 ", " 2000000 WITH REPLACEMENT "),
          "53200",
          "memoryLimit (8M)");
      String large = Results.SAMPLE.replace(" 5 ", " 10000 ");
      // Results that wait to be fetched hold their memory, until the budget has no room for more.
      assertThatThrownBy(
              () -> {
                for (int open = 0; open < 100; open++) {
                  first.createStatement().executeQuery(large);
                }
              })
          .hasMessageContaining("memoryLimit (8M)");
      String larger = Results.SAMPLE.replace(" 5 ", " 40000 ");
      assertRefused(second, larger, "53200", "memoryLimit (8M)");
      first.close();
      assertThat(Results.rows(second, larger)).hasSize(40_000);
    }
  }

  @Test
  void itListensOnLoopbackUnlessUsersLogIn() throws Exception {
    assertThat(shared.url()).contains("http://127.0.0.1:");
    // The refusal comes before any socket is opened.
    assertThatThrownBy(() -> TestServer.start("--demo", "--host", "0.0.0.0"))
        .hasMessageContaining("needs --users");
    HttpRequest fromPage =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + shared.server().port()))
            .header("Origin", "null")
            .POST(HttpRequest.BodyPublishers.noBody())
            .build();
    assertThat(
            HttpClient.newHttpClient()
                .send(fromPage, HttpResponse.BodyHandlers.discarding())
                .statusCode())
        .isEqualTo(403);
  }

  @Test
  void aLoginAndTlsAreEnforced() throws Exception {
    Path users = Files.writeString(folder.resolve("users"), "ann: open sesame\n");
    Path password = Files.writeString(folder.resolve("password"), "changeit\n");
    String keystore = folder.resolve("server.p12").toString();
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                keystore,
                "-storepass",
                "changeit")
            .start();
    assertThat(keytool.waitFor()).isZero();
    try (TestServer server =
        TestServer.start(
            "--demo",
            "--users",
            users.toString(),
            "--keystore",
            keystore,
            "--keystore-password-file",
            password.toString())) {
      assertThat(server.url()).contains("https://");
      String[] trust = {
        "truststore",
        keystore,
        "truststore_password",
        "changeit",
        "avatica_user",
        "ann",
        "avatica_password"
      };
      try (Connection connection = server.connect(ObjectArrays.concat(trust, "open sesame"))) {
        assertThat(Results.rows(connection, Results.SAMPLE)).hasSize(5);
      }
      assertThatThrownBy(() -> server.connect(ObjectArrays.concat(trust, "wrong")))
          .hasMessageContaining("401");
      assertThatThrownBy(() -> server.connect(Arrays.copyOf(trust, 4))).hasMessageContaining("401");
    }
    Files.writeString(users, "ann: one,two\n");
    assertThatThrownBy(() -> TestServer.start("--demo", "--users", users.toString()))
        .hasMessageContaining("without a comma");
  }

  @ParameterizedTest
  @ValueSource(strings = {"protobuf", "json"})
  void aFineTimeKeepsItsDigits(String serialization) throws SQLException {
    try (TestServer server = TestServer.start("--demo", "--serialization", serialization);
        Connection remote = server.connect()) {
      assertThat(
              Results.rows(
                  remote,
                  "SELECT CAST('2024-01-31 12:00:00.123456' AS TIMESTAMP), CAST('10:00:00.000001' AS TIME), CAST('2024-01-31 12:00:00.5' AS TIMESTAMP) FROM airports LIMIT 250"))
          .hasSize(250)
          .containsOnly("2024-01-31 12:00:00.123456|10:00:00.000001|2024-01-31 12:00:00.500");
    }
  }
}
