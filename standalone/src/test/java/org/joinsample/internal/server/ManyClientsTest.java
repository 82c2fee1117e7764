package org.joinsample.internal.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.lang.management.ManagementFactory;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.joinsample.testing.Results;
import org.junit.jupiter.api.Test;

/** Sixteen clients run 1,000 queries between them, bad ones and dropped connections included. */
class ManyClientsTest {
  private static final int CLIENTS = 16;
  private static final int QUERIES = 1000;
  private static final int SEEDS = 5;

  /** Room for the caches that fill once: the server's statistics, and those of the libraries. */
  private static final long HEAP_SLACK = 12 << 20;

  private static final String JOIN =
      "SELECT a.origin, b.destination, b.flights FROM routes a JOIN routes b ON a.destination = b.origin TABLESAMPLE JOIN ";
  private static final List<String> METHODS = List.of("STRAT", "GROUP", "MAXRAND");
  private static final List<String> PLAIN =
      List.of("SELECT COUNT(*) FROM routes", "SELECT name FROM airports WHERE state = 'RI'");
  private static final Map<String, String> BAD =
      Map.of(
          "SELEC",
          "42601",
          "SELECT nope FROM routes",
          "42000",
          JOIN + "STRAT -1",
          "2202H",
          "DELETE FROM routes",
          "25006");

  private final Map<String, List<String>> expected = new HashMap<>();
  private final AtomicInteger dropped = new AtomicInteger();

  private static String sample(String method, Object seed) {
    return JOIN + method + " 250 REPEATABLE (" + seed + ")";
  }

  @Test
  void answersAreRightAndNothingIsLeftBehind() throws Exception {
    try (Connection local = Results.demo()) {
      for (String sql : PLAIN) {
        expected.put(sql, Results.rows(local, sql));
      }
      for (String method : METHODS) {
        for (int seed = 0; seed < SEEDS; seed++) {
          expected.put(sample(method, seed), Results.rows(local, sample(method, seed)));
        }
      }
    }
    try (TestServer server =
        TestServer.start("--demo", "--idle-timeout", "3", "--max-connections", "200")) {
      // Jetty starts its timer thread for the first client.
      server.connect().close();
      long heapBefore = heapInUse();
      int before = ManagementFactory.getThreadMXBean().getThreadCount();
      ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
      List<Callable<Integer>> work =
          IntStream.range(0, CLIENTS)
              .<Callable<Integer>>mapToObj(client -> () -> runClient(server, client))
              .toList();
      int queries = 0;
      for (Future<Integer> client : clients.invokeAll(work)) {
        queries += client.get();
      }
      clients.shutdown();
      assertThat(queries).isEqualTo(QUERIES);
      assertThat(dropped).hasValueGreaterThan(CLIENTS);
      Results.eventually("dropped connections expire", () -> server.server().connections() == 0);
      assertThat(server.server().memory().reserved()).isZero();
      Results.eventually(
          "threads are back at their number",
          () -> ManagementFactory.getThreadMXBean().getThreadCount() <= before);
      long heapAfter = heapInUse();
      System.out.printf(
          "%d dropped; threads %d -> %d; heap %d -> %d MB%n",
          dropped.get(),
          before,
          ManagementFactory.getThreadMXBean().getThreadCount(),
          heapBefore >> 20,
          heapAfter >> 20);
      assertThat(heapAfter).isLessThan(heapBefore + HEAP_SLACK);
    }
  }

  private static long heapInUse() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private int runClient(TestServer server, int client) throws SQLException {
    Random random = new Random(client);
    List<String> bad = BAD.keySet().stream().sorted().toList();
    Connection connection = server.connect();
    Map<String, PreparedStatement> prepared = new HashMap<>();
    int queries = 0;
    for (int query = client; query < QUERIES; query += CLIENTS, queries++) {
      String method = METHODS.get(client % METHODS.size());
      int seed = random.nextInt(SEEDS);
      int kind = random.nextInt(100);
      Connection current = connection;
      if (kind < 20) {
        String sql = bad.get(random.nextInt(bad.size()));
        assertThat(
                catchThrowableOfType(SQLException.class, () -> Results.rows(current, sql))
                    .getSQLState())
            .isEqualTo(BAD.get(sql));
      } else if (kind < 35) {
        String sql = kind < 28 ? PLAIN.get(kind % 2) : sample(METHODS.get(kind % 3), seed);
        assertThat(Results.rows(connection, sql)).isEqualTo(expected.get(sql));
      } else {
        if (!prepared.containsKey(method)) {
          prepared.put(method, connection.prepareStatement(sample(method, "?")));
        }
        prepared.get(method).setLong(1, seed);
        ResultSet result = prepared.get(method).executeQuery();
        if (kind < 96) {
          assertThat(Results.rows(result)).isEqualTo(expected.get(sample(method, seed)));
        } else {
          // The client goes away in the middle of a result, and closes nothing.
          assertThat(result.next()).isTrue();
          dropped.incrementAndGet();
          connection = server.connect();
          prepared.clear();
        }
      }
    }
    connection.close();
    return queries;
  }
}
