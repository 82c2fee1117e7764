package org.joinsample.benchmarks;

import com.google.common.base.Joiner;
import com.google.common.math.Quantiles;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The median time of a query, from sending its SQL to having read every value of every row.
 *
 * @param rows the number of rows in the last run
 */
record Timing(double seconds, long rows) {
  /** Warming up, and then measuring, each end after this many runs, or when their time is up. */
  private static final int WARM_UPS = Integer.getInteger("joinsample.runs", 8);

  private static final int RUNS = Integer.getInteger("joinsample.runs", 15);

  private static final double SECONDS_PER_PHASE = 3;
  private static final int MIN_RUNS = Math.min(3, RUNS);
  private static final AtomicLong SEEDS = new AtomicLong();

  /** Something to time. It gets a new seed each time, and returns the number of rows. */
  interface Trial {
    long run(long seed) throws SQLException;
  }

  /** Times SQL in which {@code %d} stands for the seed. */
  static Timing of(Connection connection, String sql) throws SQLException {
    return of(seed -> read(connection, sql.replace("%d", String.valueOf(seed))));
  }

  static Timing of(Trial trial) throws SQLException {
    List<Double> warmUp = new ArrayList<>();
    long rows = repeat(trial, 1, WARM_UPS, warmUp);
    // A run of many seconds has warmed itself up, and counts.
    List<Double> times = warmUp.get(0) > 3 * SECONDS_PER_PHASE ? warmUp : new ArrayList<>();
    if (times.size() < MIN_RUNS) {
      rows = repeat(trial, MIN_RUNS, RUNS, times);
    }
    return new Timing(Quantiles.median().compute(times), rows);
  }

  private static long repeat(Trial trial, int atLeast, int atMost, List<Double> times)
      throws SQLException {
    long rows = 0;
    for (double spent = 0;
        times.size() < atLeast || (times.size() < atMost && spent < SECONDS_PER_PHASE); ) {
      long start = System.nanoTime();
      rows = trial.run(SEEDS.incrementAndGet());
      times.add((System.nanoTime() - start) / 1e9);
      spent += times.get(times.size() - 1);
    }
    return rows;
  }

  static long read(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      int width = result.getMetaData().getColumnCount();
      long values = 0;
      while (result.next()) {
        for (int column = 1; column <= width; column++) {
          values += result.getObject(column) == null ? 0 : 1;
        }
      }
      return values / width;
    }
  }

  /** Returns this time, and how many times faster it is than a peer's. */
  String beside(Timing peer) {
    return String.format(Locale.ROOT, "%s, %.1fx", this, peer.seconds / seconds);
  }

  /** Returns how many times as long this takes as a peer. */
  String over(Timing peer) {
    return String.format(Locale.ROOT, "%.2fx", seconds / peer.seconds);
  }

  @Override
  public String toString() {
    return seconds < 1
        ? Math.round(seconds * 1000) + " ms"
        : String.format(Locale.ROOT, "%.1f s", seconds);
  }

  /** Prints one row of a Markdown table. */
  static void print(Object... cells) {
    System.out.println("| " + Joiner.on(" | ").join(cells) + " |");
  }

  /** Prints the head of a Markdown table. */
  static void printHead(Object... cells) {
    print(cells);
    print(Collections.nCopies(cells.length, "---").toArray());
  }
}
