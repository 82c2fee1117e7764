package org.joinsample.oracle;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joinsample.testing.MemoryTable;

/**
 * A seeded query around a {@link RandomJoin}. In its text, @ is the place of the clause, and {@code
 * {ours¦theirs}} is a part that the oracle spells in another way.
 */
final class RandomQuery extends Choices {
  private static final Pattern SPELLINGS = Pattern.compile("\\{([^}]*)¦([^}]*)}");

  private final RandomJoin join;
  private final boolean postgres;
  private final RandomExpressions outer;
  private final RandomSubQueries nested;
  private final String sql;
  private boolean ordered;
  private int names;

  RandomQuery(long seed, boolean postgres) {
    super(new Random(new SplittableRandom(~seed).nextLong()));
    this.join = new RandomJoin(seed);
    this.postgres = postgres;
    this.outer =
        over(IntStream.range(0, join.inputs).mapToObj(input -> "a" + input).toArray(String[]::new));
    this.nested = new RandomSubQueries(outer);
    this.sql =
        switch (random.nextInt(12)) {
          case 0, 1 -> projection();
          case 2, 3, 4 -> aggregation();
          case 5, 6 -> windows();
          case 7, 8 -> subQueries();
          case 9 -> lateral();
          case 10 -> asof();
          default -> combination();
        };
  }

  Map<String, MemoryTable> tables() {
    return join.tables;
  }

  boolean isOrdered() {
    return ordered;
  }

  String forUs(String clause) {
    return SPELLINGS.matcher(sql).replaceAll("$1").replace("@", clause);
  }

  String forOracle() {
    return SPELLINGS.matcher(sql).replaceAll("$2").replace("@", "");
  }

  private RandomExpressions over(String... aliases) {
    return new RandomExpressions(random, List.of(aliases), postgres);
  }

  private String several(int most, Supplier<String> item) {
    return Stream.generate(item).limit(1 + random.nextInt(most)).collect(Collectors.joining(", "));
  }

  private String near(String value) {
    return value + " AS near" + names++;
  }

  /** Returns FROM and WHERE, with one more condition if it is not empty. */
  private String from(String condition) {
    return " FROM "
        + join.from
        + "@"
        + join.where
        + (condition.isEmpty() ? "" : (join.where.isEmpty() ? " WHERE " : " AND ") + condition);
  }

  private String from() {
    return from(oneIn(3) ? outer.fill("#test") : "");
  }

  private String projection() {
    if (oneIn(3)) {
      ordered = true;
      String order =
          Stream.of(1, 2, 3)
              .map(column -> column + outer.direction())
              .collect(Collectors.joining(", "));
      return outer.fill("SELECT " + pick("", "DISTINCT ") + "#safe, #safe, #safe")
          + from()
          + " ORDER BY "
          + order
          + pick("", " LIMIT 5", " LIMIT 3 OFFSET 2");
    }
    return "SELECT "
        + several(4, () -> outer.fill(pick("#safe", "#safe", "#safe", "#risky", near("#inexact"))))
        + from();
  }

  /** Returns an aggregate call with a slot, %s, for a FILTER or an OVER. */
  private String aggregate(boolean inWindow) {
    return oneIn(2)
        ? outer.among(
            "COUNT(*)%s",
            "COUNT(#safe)%s",
            "SUM(#exact)%s",
            "SUM(#exact)%s",
            "SUM(#f)%s",
            "MIN(#number)%s",
            "MAX(#number)%s",
            "MIN(#text)%s",
            "MAX(#date)%s",
            "BOOL_OR(#test)%s")
        : inWindow || oneIn(2)
            ? near(
                outer.among(
                    "AVG(#p)%s",
                    "AVG(#small)%s",
                    "!AVG(#exact)%s",
                    "AVG(#f)%s",
                    "STDDEV_SAMP(#p)%s",
                    "STDDEV_POP(#small)%s",
                    "!VAR_SAMP(#exact)%s",
                    "VAR_POP(#f)%s",
                    "COVAR_SAMP(#f, #small)%s",
                    "!CORR(#x, #f)%s",
                    "!REGR_SLOPE(#x, #k)%s"))
            : outer.among(
                "COUNT(DISTINCT #safe)%s",
                "SUM(DISTINCT #exact)%s",
                "SUM(#i * #x)%s",
                near("AVG(DISTINCT #p)%s"),
                near(
                    "PERCENTILE_CONT(0.3) WITHIN GROUP (ORDER BY #small"
                        + pick("", " DESC")
                        + ")%s"),
                "!PERCENTILE_DISC(0.6) WITHIN GROUP (ORDER BY #exact" + pick("", " DESC") + ")%s",
                near("{MEDIAN(a0.x)¦PERCENTILE_CONT(0.5) WITHIN GROUP (ORDER BY a0.x)}%s"),
                "STRING_AGG(a0.v, '/' ORDER BY a0.v DESC)%s",
                "STRING_AGG(DISTINCT a1.s, ',' ORDER BY a1.s)%s",
                "ARRAY_AGG(a0.x ORDER BY a0.x)%s");
  }

  private String filter() {
    return oneIn(5) ? " FILTER (WHERE #test)" : "";
  }

  private String aggregation() {
    String calls = several(3, () -> outer.fill(aggregate(false).replace("%s", filter())));
    String having =
        oneIn(4)
            ? outer.fill(
                pick(
                    " HAVING COUNT(*) > 1", " HAVING SUM(#exact) #op 1", " HAVING AVG(#x) #op 0.5"))
            : "";
    String first = outer.fill(oneIn(2) ? "#safe" : pick("#k", "#g", "#s", "#p"));
    String second = outer.fill(pick("#j", "#o", "#m"));
    return switch (first.equals(second) ? 0 : random.nextInt(6)) {
      case 0, 1 -> "SELECT " + calls + from() + having;
      case 2, 3 -> "SELECT " + first + ", " + calls + from() + " GROUP BY 1" + having;
      case 4 ->
          "SELECT "
              + first
              + " AS one, "
              + second
              + ", "
              + calls
              + from()
              + " GROUP BY one, "
              + second
              + having;
      default ->
          "SELECT a0.k, a1.s, GROUPING(a0.k), "
              + calls
              + from()
              + " GROUP BY "
              + pick(
                  "ROLLUP (a0.k, a1.s)", "CUBE (a0.k, a1.s)", "GROUPING SETS ((a0.k), (a1.s), ())")
              + having;
    };
  }

  private String windows() {
    return join.select("id") + ", " + several(3, () -> outer.fill(window())) + from();
  }

  /** What depends on the order of peers gets an order that has none. */
  private String window() {
    String partition = pick("", "PARTITION BY #safe ", "PARTITION BY #k ");
    String order = "ORDER BY " + pick("#safe", "#x", "#p") + outer.direction();
    String total = order + ", " + join.select("id").substring("SELECT ".length());
    String rows =
        " ROWS "
            + frame("2", "1")
            + (oneIn(6) ? pick(" EXCLUDE CURRENT ROW", " EXCLUDE GROUP", " EXCLUDE TIES") : "");
    return switch (random.nextInt(6)) {
      case 0 ->
          pick("RANK()", "DENSE_RANK()", "PERCENT_RANK()", "CUME_DIST()")
              + " OVER ("
              + partition
              + order
              + ")";
      case 1 ->
          pick(
                  "ROW_NUMBER()",
                  "NTILE(3)",
                  "LAG(#safe)",
                  "LEAD(#text, 2)",
                  "LAG(#p, 1, 0)",
                  "LEAD(#text, 1, 'none')")
              + " OVER ("
              + partition
              + total
              + ")";
      case 2 ->
          pick("FIRST_VALUE(#safe)", "LAST_VALUE(#safe)", "NTH_VALUE(#text, 2)")
              + " OVER ("
              + partition
              + total
              + pick("", rows)
              + ")";
      case 3 ->
          aggregate(true).replace("%s", filter() + " OVER (" + partition + total + rows + ")");
      case 4 -> aggregate(true).replace("%s", " OVER (" + partition + pick("", order) + ")");
      default -> {
        String[] key =
            outer
                .among(
                    "#x;1;2",
                    "#p;1.5;1",
                    "#f;0.5;1",
                    "!#b;1;3",
                    "#t;INTERVAL '1' HOUR;INTERVAL '2' HOUR",
                    "#e;INTERVAL '1' MONTH;INTERVAL '29' DAY")
                .split(";");
        yield aggregate(true)
            .replace(
                "%s",
                " OVER ("
                    + partition
                    + "ORDER BY "
                    + key[0]
                    + outer.direction()
                    + " RANGE "
                    + frame(key[1], key[2])
                    + ")");
      }
    };
  }

  private String frame(String before, String after) {
    return "BETWEEN "
        + pick("UNBOUNDED PRECEDING", before + " PRECEDING", before + " PRECEDING", "CURRENT ROW")
        + " AND "
        + pick("CURRENT ROW", after + " FOLLOWING", "UNBOUNDED FOLLOWING");
  }

  private String subQueries() {
    if (oneIn(6)) {
      // The columns of this input are not where its table has them.
      String columns =
          Stream.of("u e o v g r w p b i h t d s f m x j k id".split(" "))
              .map(column -> "a1." + column)
              .collect(Collectors.joining(", "));
      return "SELECT a0.x, "
          + new RandomSubQueries(over("a0")).value()
          + " FROM (SELECT "
          + columns
          + from()
          + ") a0";
    }
    return oneIn(2)
        ? join.select("id")
            + from(nested.test(outer, 2) + pick("", "", " AND " + nested.test(outer, 1)))
        : join.select("id") + ", " + several(2, nested::value) + from();
  }

  private String lateral() {
    RandomExpressions inner = over("q");
    String body = nested.body("q", outer, 1);
    String query =
        inner
            .fill(
                pick(
                    "SELECT #small AS n, #text AS z%s",
                    "SELECT COUNT(*) AS n, MAX(#text) AS z%s",
                    "SELECT SUM(#x) AS n, q.s AS z%s GROUP BY q.s",
                    "SELECT DENSE_RANK() OVER (ORDER BY q.id) AS n, q.v AS z%s",
                    "SELECT DISTINCT q.k AS n, q.s AS z%s",
                    "SELECT q.x AS n, q.v AS z%s ORDER BY 1 DESC, 2 LIMIT 2",
                    "SELECT q.k AS n, q.s AS z%s UNION SELECT a0.x, 'other'"))
            .replace("%s", body);
    String joined =
        pick(
                " CROSS JOIN LATERAL (%s) l",
                " LEFT JOIN LATERAL (%s) l ON TRUE", " JOIN LATERAL (%s) l ON l.n <> a0.k")
            .replace("%s", query);
    // A comma binds less tightly than a join, so it takes another.
    String rest = join.from.matches(".*a\\d, .*") ? ", LATERAL (" + query + ") l" : joined;
    return join.select("id")
        + ", l.n, l.z FROM "
        + join.from
        + rest
        + "@"
        + join.where
        + (oneIn(3) ? (join.where.isEmpty() ? " WHERE" : " AND") + " l.n = 1" : "");
  }

  /** Only the matched value is selected, since partners that tie on it are equally right. */
  private String asof() {
    String[] columns = pick("x x", "x j", "b i", "t t", "u t", "e d", "p m", "f x").split(" ");
    String operator = pick("<", "<=", ">", ">=");
    String match = "a0." + columns[0] + " " + operator + " a1." + columns[1];
    String mirrored =
        "a1."
            + columns[1]
            + " "
            + (operator.startsWith("<") ? operator.replace('<', '>') : operator.replace('>', '<'))
            + " a0."
            + columns[0];
    String keys = pick("a0.k = a1.k", "a0.k = a1.j", "a1.s = a0.s", "a0.m = a1.k AND a0.o = a1.o");
    boolean left = oneIn(2);
    String nearest =
        "(SELECT * FROM t1 a1 WHERE "
            + keys
            + " AND "
            + match
            + " ORDER BY a1."
            + columns[1]
            + (operator.startsWith(">") ? " DESC" : "")
            + " LIMIT 1)";
    String theirs =
        postgres
            ? (left ? "LEFT " : "") + "JOIN LATERAL " + nearest + " a1 ON TRUE"
            : "ASOF " + (left ? "LEFT " : "") + "JOIN t1 a1 ON " + keys + " AND " + match;
    String ours =
        (left ? "LEFT " : "")
            + "ASOF JOIN t1 a1 MATCH_CONDITION "
            + pick(match, mirrored)
            + " ON "
            + keys;
    return "SELECT a0.id, a1."
        + columns[1]
        + " FROM t0 a0 {"
        + ours
        + "¦"
        + theirs
        + "}@"
        + pick("", "", " WHERE a0.x > 0", " WHERE a1." + columns[1] + " IS NOT NULL");
  }

  private String combination() {
    String kinds =
        pick("#exact AS y, #text AS z", "#word AS y, #g AS z", "#date AS y, #small AS z");
    String first = outer.fill("SELECT " + kinds) + from();
    String second = over("c").fill("SELECT " + kinds + " FROM t2 c");
    return switch (random.nextInt(4)) {
      case 0 ->
          "WITH c AS ("
              + first
              + ") SELECT c.y, COUNT(*), MAX(e.z) FROM c LEFT JOIN c e ON c.y = e.y GROUP BY c.y";
      case 1 ->
          "SELECT n.word, COUNT(z.z) FROM ("
              + outer.fill("SELECT #text AS z")
              + from()
              + ") z RIGHT JOIN (VALUES ('x'), ('other'), ('a')) n (word) ON n.word = z.z GROUP BY 1";
      default ->
          first
              + pick(
                  " UNION ",
                  " UNION ALL ",
                  " INTERSECT ",
                  " EXCEPT ",
                  " INTERSECT ALL ",
                  " EXCEPT ALL ")
              + second;
    };
  }
}
