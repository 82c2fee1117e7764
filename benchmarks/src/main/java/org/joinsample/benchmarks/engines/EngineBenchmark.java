package org.joinsample.benchmarks.engines;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Preconditions;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;
import org.joinsample.translate.Dialect;
import org.joinsample.translate.SampleTranslator;

/**
 * Times translated samples against each engine's own join-then-sample, in one run.
 *
 * <p>Arguments: {@code duckdb}, {@code postgresql} or {@code spark}, each optionally followed by
 * {@code =ROWS}, the rows in each input of the many-to-many join. The peer is a coin toss for each
 * join row, the cheapest sample that an engine has, and is told the join's size for free.
 */
public final class EngineBenchmark {
  private static final int SAMPLE = 10_000;
  private static final int SKEWED_ROWS = 300_000;
  private static final int SKEWED_KEYS = 10_000;
  private static final int FACT_ROWS = 2_000_000;
  private static final int DIMENSION_ROWS = 200_000;

  /** A query is run three times, or until its runs have taken this long. The fastest run counts. */
  private static final double ENOUGH_SECONDS = 15;

  private static final int RUNS = 3;

  private final Engine engine;
  private final Dialect dialect;

  private EngineBenchmark(Engine engine, Dialect dialect) {
    this.engine = engine;
    this.dialect = dialect;
  }

  /** Prints a Markdown table. */
  public static void main(String[] arguments) throws IOException, SQLException {
    System.out.println("| engine | join | join rows | sample | time | peer | ratio |");
    System.out.println("| --- | --- | --- | --- | --- | --- | --- |");
    for (String argument :
        arguments.length > 0
            ? List.of(arguments)
            : List.of("duckdb", "postgresql", "spark", "spark=1500000")) {
      List<String> parts = Splitter.on('=').splitToList(argument);
      Dialect dialect = Dialect.valueOf(parts.get(0).toUpperCase(Locale.ROOT));
      try (Engine engine = Engine.start(dialect)) {
        new EngineBenchmark(engine, dialect)
            .run(parts.size() > 1 ? Integer.parseInt(parts.get(1)) : SKEWED_ROWS);
      }
    }
  }

  private void run(int rows) throws SQLException {
    // Multiplying by a prime scatters the keys. Key k then has a share of about 1 / k.
    String zipf =
        "FLOOR(POWER(" + SKEWED_KEYS + ", CAST(n * %d %% " + rows + " AS REAL) / " + rows + "))";
    create("a", rows, String.format(Locale.ROOT, zipf, 7919));
    create("b", rows, String.format(Locale.ROOT, zipf, 104_729));
    create("fact", FACT_ROWS, "n * 7919 % " + DIMENSION_ROWS);
    create("dimension", DIMENSION_ROWS, "n");
    String counted = "(SELECT k, COUNT(*) AS c FROM %s GROUP BY k)";
    String size =
        String.format(
            Locale.ROOT,
            "SELECT SUM(x.c * y.c) FROM " + counted + " x JOIN " + counted + " y ON x.k = y.k",
            "a",
            "b");
    double skewedRows = Double.parseDouble(requireNonNull(engine.run(size).get(0).get(0)));
    compare("many-to-many", "a x JOIN b y ON x.k = y.k", skewedRows, false);
    if (rows == SKEWED_ROWS) {
      compare("key/foreign-key", "fact x JOIN dimension y ON x.k = y.id", FACT_ROWS, true);
    }
  }

  private void create(String name, int rows, String key) throws SQLException {
    String numbers =
        dialect == Dialect.POSTGRESQL
            ? "generate_series(0, " + (rows - 1) + "::BIGINT) t(n)"
            : "range(" + rows + ") t(n)";
    engine.run(
        "CREATE TABLE "
            + name
            + (dialect == Dialect.SPARK ? " USING parquet" : "")
            + " AS SELECT n AS id, CAST("
            + key
            + " AS BIGINT) AS k, n % 1000 AS v FROM "
            + numbers);
    if (dialect == Dialect.POSTGRESQL) {
      engine.run("VACUUM ANALYZE " + name);
    }
  }

  private void compare(String name, String join, double joinRows, boolean alsoWithKeys)
      throws SQLException {
    String query = "SELECT x.id AS x_id, x.v AS x_v, y.id AS y_id, y.v AS y_v FROM " + join;
    String percent = BigDecimal.valueOf(100.0 * SAMPLE / joinRows).toPlainString();
    String peerQuery =
        switch (dialect) {
          case DUCKDB -> query + " USING SAMPLE " + percent + " PERCENT (bernoulli)";
          case POSTGRESQL -> query + " WHERE random() < CAST(" + percent + " / 100 AS FLOAT)";
          case SPARK -> "SELECT * FROM (" + query + ") TABLESAMPLE (" + percent + " PERCENT)";
        };
    Map<String, String> samples = new LinkedHashMap<>();
    for (String method : alsoWithKeys ? List.of("STRAT") : List.of("STRAT", "GROUP", "MAXRAND")) {
      samples.put(method, translate(query, method, false));
    }
    if (alsoWithKeys) {
      samples.put("GROUP, keys declared", translate(query, "GROUP", true));
    }
    Map<String, Double> times = new LinkedHashMap<>();
    for (Map.Entry<String, String> sample : samples.entrySet()) {
      times.put(sample.getKey(), seconds(sample.getValue()));
    }
    double peer = seconds(peerQuery);
    times.forEach(
        (method, ours) ->
            System.out.printf(
                Locale.ROOT,
                "| %s | %s | %.1e | %s | %.2f s | %.2f s | %.2fx |%n",
                dialect.name().toLowerCase(Locale.ROOT),
                name,
                joinRows,
                method,
                ours,
                peer,
                peer / ours));
  }

  private String translate(String query, String method, boolean withKeys) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:joinsample:")) {
      for (String name : List.of("a", "b", "fact", "dimension")) {
        connection
            .unwrap(CalciteConnection.class)
            .getRootSchema()
            .add(name, new Declared(withKeys));
      }
      String sampled = query + " TABLESAMPLE JOIN " + method + " " + SAMPLE + " REPEATABLE (1)";
      return SampleTranslator.translate(sampled, dialect, connection).sql();
    }
  }

  private double seconds(String sql) throws SQLException {
    double best = Double.MAX_VALUE;
    double total = 0;
    for (int run = 0; run < RUNS && total < ENOUGH_SECONDS; run++) {
      long start = System.nanoTime();
      int rows = engine.run(sql).size();
      double taken = (System.nanoTime() - start) / 1e9;
      Preconditions.checkState(Math.abs(rows - SAMPLE) < SAMPLE / 5, "%s rows from %s", rows, sql);
      best = Math.min(best, taken);
      total += taken;
    }
    return best;
  }

  /** The columns that all four tables have. */
  private static final class Declared extends AbstractTable {
    private final boolean withKey;

    Declared(boolean withKey) {
      this.withKey = withKey;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      RelDataType number = types.createSqlType(SqlTypeName.BIGINT);
      return types.builder().add("id", number).add("k", number).add("v", number).build();
    }

    @Override
    public Statistic getStatistic() {
      return withKey
          ? Statistics.of(FACT_ROWS, List.of(ImmutableBitSet.of(0)))
          : Statistics.UNKNOWN;
    }
  }
}
