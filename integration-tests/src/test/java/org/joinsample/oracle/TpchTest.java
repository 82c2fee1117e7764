package org.joinsample.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import io.trino.tpch.TpchTable;
import java.io.IOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.calcite.util.Util;
import org.joinsample.SampleMethod;
import org.joinsample.benchmarks.Datasets;
import org.joinsample.testing.Database;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The 22 queries of TPC-H, as the generator's jar has them, on Parquet files beside DuckDB. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TpchTest {
  /** The least at which all but one of the queries have rows. */
  private static final double SCALE = 0.01;

  private static final Pattern TOKEN = Pattern.compile("'[^']*'|\\w+|\\S");
  private static final Set<String> AFTER_FROM = Set.of("WHERE", "GROUP", "ORDER");

  private Oracle duckDb;
  private Database ours;

  @BeforeAll
  void generate(@TempDir Path folder) throws IOException, SQLException {
    duckDb = new Oracle(Dialect.DUCKDB);
    Path data = Files.createDirectory(folder.resolve("data"));
    for (TpchTable<?> table : TpchTable.getTables()) {
      Path file = data.resolve(table.getTableName() + ".parquet");
      Datasets.generate(table, SCALE, file);
      duckDb.execute("CREATE TABLE " + table.getTableName() + " AS FROM '" + file + "'");
    }
    ours = Database.open("data=" + data);
  }

  @AfterAll
  void close() throws IOException, SQLException {
    ours.close();
    duckDb.close();
  }

  static IntStream queries() {
    return IntStream.rangeClosed(1, 22);
  }

  @ParameterizedTest
  @MethodSource("queries")
  void givesDuckDbsAnswer(int number) throws IOException, SQLException {
    URL resource = TpchTable.class.getResource("queries/q" + number + ".sql");
    String text =
        com.google.common.io.Resources.toString(resource, StandardCharsets.UTF_8)
            .replaceAll("--.*", "");
    List<String> statements = Splitter.on(';').trimResults().omitEmptyStrings().splitToList(text);
    for (String view : Util.skipLast(statements)) {
      duckDb.execute(view);
      try (Statement statement = ours.connection().createStatement()) {
        statement.execute(view);
      }
    }
    String query = Util.last(statements);
    Answer expected = duckDb.answer(query);
    assertThat(expected.rows()).isNotEmpty();
    Answer.of(ours.connection(), query).assertEquals(expected, true);
    String sampled = sampled(query, SampleMethod.values()[number % 3]);
    assertThat(ours.explain(sampled)).contains("size=[100 PERCENT]");
    Answer.of(ours.connection(), sampled).assertEquals(expected, true);
  }

  /**
   * Puts the clause at the end of the first FROM that names tables. One alone is crossed with a
   * row.
   */
  private static String sampled(String query, SampleMethod method) {
    Matcher from =
        Pattern.compile("(?i)\\bFROM\\s+(part|supplier|customer|orders|lineitem)").matcher(query);
    assertThat(from.find()).isTrue();
    Matcher token = TOKEN.matcher(query).region(from.start(), query.length());
    boolean join = false;
    int depth = 0;
    while (token.find()
        && !(depth == 0 && AFTER_FROM.contains(token.group().toUpperCase(Locale.ROOT)))) {
      depth += token.group().equals("(") ? 1 : token.group().equals(")") ? -1 : 0;
      join |= token.group().equals(",") || token.group().equalsIgnoreCase("JOIN");
    }
    String clause =
        (join ? "" : ", (VALUES (0)) AS one") + " TABLESAMPLE JOIN " + method + " 100 PERCENT ";
    return query.substring(0, token.start()) + clause + query.substring(token.start());
  }
}
