package org.joinsample.compat;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelMdCollation;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.ImmutableIntList;
import org.joinsample.oracle.Oracle;
import org.joinsample.testing.Database;
import org.joinsample.testing.SmallTables;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Shows that stock Calcite still has each fault that the package {@code compat} works round. When a
 * case here fails, Calcite has mended that fault, and the workaround may be able to go.
 */
class CalciteFaultsTest {
  /** The classes that only put the workarounds in place. */
  private static final Set<String> PLUMBING =
      Set.of(
          "CallRewrite",
          "ColumnShuttle",
          "ExecutablePlans",
          "HostTimes",
          "WindowColumns",
          "package-info");

  /** A workaround's class, a query, and the right answer, which stock Calcite does not give. */
  static Stream<Arguments> faults() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/compat/faults.txt")).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .map(line -> Arguments.of(Splitter.on(" ¦ ").splitToList(line).toArray()));
  }

  private static String answer(Database database, String sql) {
    try {
      return database.rows(sql).toString();
    } catch (Database.Failure e) {
      return "error " + ((SQLException) e.getCause()).getSQLState();
    } catch (RuntimeException | AssertionError | ExceptionInInitializerError e) {
      return "crash " + e;
    }
  }

  @ParameterizedTest
  @MethodSource("faults")
  void weGiveTheRightAnswerAndCalciteStillDoesNot(String workaround, String sql, String right) {

    try (Database ours = Database.open().with(SmallTables.all());
        Database stock = Database.stockCalcite().with(SmallTables.all())) {
      assertThat(answer(ours, sql)).isEqualTo(right);
      assertThat(answer(stock, sql))
          .as("Calcite has mended what %s works round", workaround)
          .isNotEqualTo(right);
    }
  }

  @Test
  void everyWorkaroundHasACase() throws IOException {
    Set<Object> covered =
        faults().map(fault -> fault.get()[0]).collect(Collectors.toCollection(HashSet::new));
    covered.addAll(PLUMBING);
    covered.addAll(
        List.of(
            "DatabaseTables",
            "ForeignExpressions",
            "InnerMergeJoinRule",
            "JoinCosts",
            "JoinOrder",
            "LongLists",
            "ZonedParts",
            "WideRows"));
    try (Stream<Path> files =
        Files.list(
            Path.of("../calcite-sampling-rules/src/main/java/org/joinsample/internal/compat"))) {
      assertThat(covered)
          .containsExactlyInAnyOrderElementsOf(
              files.map(file -> file.getFileName().toString().replace(".java", "")).toList());
    }
  }

  /** For {@code JoinOrder}. */
  @Test
  void calciteFindsNoKeyInAnOr() {
    String sql =
        "SELECT * FROM a x, a y WHERE (x.k = y.k AND x.n > y.id) OR (x.k = y.k AND x.id > y.n)";
    assertPlansDiffer(sql, "NestedLoopJoin");
  }

  /** For {@code ZonedParts}. */
  @Test
  void calciteRoundsAZonedTimeInUtc() {
    String sql =
        "SELECT CAST(CAST(FLOOR(CAST(TIMESTAMP '2024-01-02 03:00:00' + (k - 1) * INTERVAL '1' DAY AS TIMESTAMP WITH LOCAL TIME ZONE) TO DAY) AS TIMESTAMP) AS VARCHAR) FROM b";
    try (Database ours = Database.open("timeZone=Asia/Tokyo").with(SmallTables.all());
        Database stock =
            Database.connect("jdbc:calcite:caseSensitive=false;timeZone=Asia/Tokyo")
                .with(SmallTables.all())) {
      assertThat(answer(ours, sql))
          .isEqualTo("[[2024-01-02 00:00:00]]")
          .isNotEqualTo(answer(stock, sql));
    }
  }

  /** For {@code JoinCosts}. */
  @Test
  void calciteSortsWhatItCouldHash() {
    assertPlansDiffer("SELECT * FROM a x JOIN a y ON x.id = y.n", "MergeJoin");
  }

  /** For {@code LongLists}. */
  @Test
  void calciteMakesAJoinOfALongList() {
    assertPlansDiffer(
        IntStream.range(0, 30)
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(", ", "SELECT * FROM a WHERE id IN (", ")")),
        "Join");
  }

  private static void assertPlansDiffer(String sql, String onlyInStock) {
    try (Database ours = Database.open().with(SmallTables.all());
        Database stock = Database.stockCalcite().with(SmallTables.all())) {
      assertThat(ours.explain(sql)).doesNotContain(onlyInStock);
      assertThat(stock.explain(sql)).contains(onlyInStock);
    }
  }

  /** For {@code WideRows}. */
  @Test
  void calciteWritesCodeForEachColumnThatItCopies() {
    String copies =
        IntStream.range(0, 300).mapToObj(i -> "id AS c" + i).collect(Collectors.joining(", "));
    String sql = "SELECT n + 5, " + copies + ", bytes FROM a WHERE id = 3";
    List<String> code = new ArrayList<>();
    try (Database ours = Database.open().with(SmallTables.all());
        Database stock = Database.stockCalcite().with(SmallTables.all());
        Hook.Closeable unused = Hook.JAVA_PLAN.addThread((Consumer<String>) code::add)) {
      assertThat(ours.rows(sql).get(0)).hasSize(302).startsWith(7, 3).endsWith(3, 2_000_000_000);
      stock.rows(sql);
    }
    assertThat(code.get(0).lines().count()).isLessThan(300);
    assertThat(code.get(1).lines().count()).isGreaterThan(300);
  }

  /** For {@code InnerMergeJoinRule}: the padded side has NULLs among its sorted values. */
  @Test
  void calciteTakesBothSidesOfAnOuterMergeJoinToBeSorted() {
    RelBuilder builder = RelBuilder.create(Frameworks.newConfigBuilder().build());
    RelNode left = builder.values(new String[] {"K"}, 1, 2, 3).sort(0).build();
    RelNode right = builder.values(new String[] {"K"}, 1, 3).sort(0).build();
    List<RelCollation> collations =
        RelMdCollation.mergeJoin(
            left.getCluster().getMetadataQuery(),
            left,
            right,
            ImmutableIntList.of(0),
            ImmutableIntList.of(0),
            JoinRelType.LEFT);
    assertThat(collations).contains(RelCollations.of(1));
  }

  /** For {@code ForeignExpressions} and {@code DatabaseTables}. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      value = {
        "SELECT id FROM a WHERE id / 2 = 1 ORDER BY id ¦ [[2], [3]]",
        "SELECT CAST(t AS VARCHAR) FROM wide ¦ [[2024-01-31 12:30:15.5]]",
        "SELECT CAST(v * v AS VARCHAR) FROM wide ¦ [[152415787538942246702.25000000000000000000]]"
      })
  void calciteGivesOtherAnswersOnADatabase(String sql, String right)
      throws IOException, SQLException {
    try (Oracle duckDb = new Oracle(Dialect.DUCKDB)) {
      duckDb.load(SmallTables.all());
      duckDb.execute(
          "CREATE TABLE wide AS SELECT 12345678901.5::DECIMAL(38, 10) AS v, TIMESTAMP '2024-01-31 12:30:15.5' AS t");
      try (Database ours = duckDb.throughJoinsample();
          Database stock =
              Database.connect("jdbc:calcite:caseSensitive=false;" + duckDb.asSchema())) {
        assertThat(answer(ours, sql)).isEqualTo(right);
        assertThat(answer(stock, sql)).isNotEqualTo(right);
      }
    }
  }
}
