package org.joinsample.oracle;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Generates expressions over some inputs. A safe one never fails, and is exact, so it can stand in
 * a condition or a key. A risky one may overflow, and stands only where every engine evaluates it.
 * What DuckDB computes in another way than PostgreSQL is generated for PostgreSQL alone.
 */
final class RandomExpressions extends Choices {
  private static final Pattern SLOT = Pattern.compile("#(\\w+)");

  private final List<String> aliases;
  final boolean postgres;

  RandomExpressions(Random random, List<String> aliases, boolean postgres) {
    super(random);
    this.aliases = aliases;
    this.postgres = postgres;
  }

  /** Returns a generator over another input. */
  RandomExpressions over(String alias) {
    return new RandomExpressions(random, List.of(alias), postgres);
  }

  String direction() {
    return pick("", "", " DESC") + pick("", "", " NULLS FIRST", " NULLS LAST");
  }

  /** Fills each slot of a template, such as #text, with an expression of that kind. */
  String fill(String template) {
    return fill(template, 2);
  }

  private String fill(String template, int depth) {
    return SLOT.matcher(template)
        .replaceAll(
            slot -> Matcher.quoteReplacement(fill(choose(slot.group(1), depth), depth - 1)));
  }

  /** Picks among templates, of which those that start with ! are for PostgreSQL alone. */
  String among(String... templates) {
    return pick(Arrays.stream(templates)
            .filter(template -> postgres || !template.startsWith("!"))
            .toList())
        .replaceFirst("^!", "");
  }

  private String choose(String kind, int depth) {
    boolean leaf = depth <= 0 || oneIn(3);
    return switch (kind) {
      case "op" -> pick("=", "=", "<>", "<", "<=", ">", ">=");
      case "small" -> leaf ? pick("#id", "#k", "#j", "#x", "#x") : small();
      case "integer" -> pick("#h", "#i", "#i", "#b", "#b", "#small");
      case "exact" -> among("#integer", "#integer", "#p", "#p", "#m", "!#w");
      case "number" -> leaf ? among("#exact", "#exact", "#f", "#g", "!#r") : number();
      case "text" -> leaf ? pick("#v", "#v", "#s") : text();
      case "word" -> pick("'x'", "'other'", "'x '", "''", "'a'", "'東京'", "'ab'");
      case "date" -> leaf ? pick("#e", "#e", "#d") : date();
      case "time" -> leaf ? pick("#u", "#u", "#t") : time();
      case "test" ->
          depth <= 0 ? pick("#small #op #small", "#o", "#text IS NULL") : "(" + test() + ")";
      case "safe" ->
          pick("#small", "#number", "#number", "#text", "#text", "#date", "#time", "#test");
      case "risky" -> risky();
      case "inexact" -> inexact();
      default -> pick(aliases) + "." + kind;
    };
  }

  private String small() {
    return among(
        "(#small + #small)",
        "(#small - 1)",
        "(#small * #x)",
        "(#small / 2)",
        "(#small % 3)",
        "(- #small)",
        "ABS(#small)",
        "(#small / NULLIF(#x, 0))",
        "COALESCE(#small, #small, 7)",
        "NULLIF(#small, 1)",
        "CASE WHEN #test THEN 1 ELSE 0 END",
        "CASE #k WHEN 0 THEN #small WHEN 1 THEN 5 END",
        "LENGTH(#text)",
        "STRPOS(#text, 'a')",
        "POSITION('z' IN #v)",
        "GREATEST(#small, #small)",
        "LEAST(#small, 2, #small)",
        "CAST(#p AS INTEGER)",
        "#m::int",
        "CAST(#f AS INTEGER)",
        "((#date - #date) % 100)",
        "CAST(EXTRACT(MONTH FROM #date) AS INTEGER)",
        "CAST(EXTRACT(DOW FROM #date) AS INTEGER)",
        "CAST(EXTRACT(WEEK FROM #date) AS INTEGER)",
        "CAST(EXTRACT(DOY FROM #time) AS INTEGER)",
        "CAST(DATE_PART('hour', #time) AS INTEGER)",
        "CAST(#o AS INTEGER)",
        "!REGEXP_COUNT(#text, '[a-h]')");
  }

  private String number() {
    return among(
        "CASE WHEN #test THEN #exact ELSE #exact END",
        "COALESCE(#exact, #exact)",
        "GREATEST(#exact, #exact)",
        "LEAST(#g, #f)",
        "(#p + #small)",
        "(#p * #m)",
        "(#p - 0.005)",
        "ROUND(#p, 1)",
        "ROUND(#p)",
        "FLOOR(#p)",
        "CEIL(#m)",
        "TRUNC(#p)",
        "SIGN(#p)",
        "CAST(#p AS DECIMAL(5, 1))",
        "CAST(#integer AS DOUBLE PRECISION)",
        "(#f * #small)",
        "(#p % 0.3)",
        "(- #g)",
        "ABS(#g)",
        "FLOOR(#g)",
        "!(#w * #w)",
        "!(#w + #exact)",
        "!CAST(#exact AS NUMERIC)",
        "!CAST(#f AS NUMERIC)",
        "!ROUND(#g)",
        "!(#p / 4)",
        "!(#r + #small)",
        "!EXTRACT(SECOND FROM #time)",
        "!EXTRACT(EPOCH FROM #time)",
        "!ROUND(#exact / 7.0, 3)");
  }

  private String text() {
    return among(
        "CASE WHEN #test THEN #word ELSE #word END",
        "CASE WHEN #test THEN #text WHEN #test THEN #word END",
        "COALESCE(#text, #word)",
        "(#text || #word)",
        "CONCAT(#text, #small, #word)",
        "CONCAT_WS('-', #text, #text)",
        "NULLIF(#text, #word)",
        "GREATEST(#text, #word)",
        "SUBSTR(#text, 2)",
        "SUBSTRING(#text FROM 1 FOR 2)",
        "!SUBSTR(#text, #x, 3)",
        "LEFT(#text, COALESCE(#x, 1))",
        "RIGHT(#text, 2)",
        "UPPER(#s)",
        "LOWER(#s)",
        "TRIM(#text)",
        "RTRIM(#text)",
        "LTRIM(#text, 'ox')",
        "LPAD(#text, 4, '*')",
        "RPAD(#text, 3, '.')",
        "REPLACE(#text, 'a', '')",
        "REVERSE(#text)",
        "REPEAT(#s, 2)",
        "!SPLIT_PART(#text, 'a', 2)",
        "REGEXP_REPLACE(#text, '[a-e]', '_')",
        "REGEXP_REPLACE(#text, '(a)(.)', '\\2\\1', 'g')",
        "MD5(#text)",
        "#exact::text",
        "CAST(#d AS TEXT)",
        "CAST(#time AS VARCHAR)",
        "CAST(#test AS TEXT)",
        "!CAST(#g + 0 AS TEXT)",
        "!CAST(#r AS TEXT)",
        "!CAST(#s AS VARCHAR(1))",
        "!CAST(CAST(#s AS CHAR(4)) AS TEXT)");
  }

  private String date() {
    return among(
        "(#date + 1)",
        "(#date - #x)",
        "CAST(#time AS DATE)",
        "COALESCE(#date, DATE '2024-01-31')",
        "LEAST(#date, #date)",
        "CAST(#date + INTERVAL '1' MONTH AS DATE)",
        "CAST(#date - INTERVAL '1 year' AS DATE)",
        "CAST(DATE_TRUNC('month', #date) AS DATE)");
  }

  private String time() {
    return among(
        "(#time + INTERVAL '90' MINUTE)",
        "(#time - INTERVAL '1 day')",
        "(#time + INTERVAL '1' MONTH)",
        "(#date + INTERVAL '5' HOUR)",
        "CAST(#date AS TIMESTAMP)",
        "DATE_TRUNC('week', #time)",
        "DATE_TRUNC('hour', #time)",
        "DATE_TRUNC('quarter', #time)",
        "GREATEST(#time, #time)");
  }

  private String test() {
    return among(
        "#small #op #small",
        "#small #op 1",
        "#exact #op #exact",
        "#exact #op 2.5",
        "#g #op #g",
        "#g #op 0",
        "#f #op #small",
        "!#number #op #number",
        "#text #op #word",
        "#text #op #text",
        "#date #op #date",
        "#date #op '2024-01-31'",
        "#time #op #date",
        "#time #op '2024-01-31 12:30:15.5'",
        "#test AND #test",
        "#test OR #test",
        "NOT #test",
        "#test IS NOT TRUE",
        "#test IS FALSE",
        "#safe IS NULL",
        "#safe IS NOT NULL",
        "#exact IS DISTINCT FROM #exact",
        "#g IS NOT DISTINCT FROM #g",
        "#text IS NOT DISTINCT FROM #text",
        "#small BETWEEN #small AND 2",
        "#exact NOT BETWEEN -1 AND 2.5",
        "#small IN (0, 2, 3)",
        "#small NOT IN (1, NULL)",
        "#small IN (#small, 1)",
        "#text IN (#word, #word)",
        "#text NOT IN (#word, #word)",
        "#exact IN (1, 2.5, 3)",
        "#integer " + pick("IN", "NOT IN") + longList(),
        "#text LIKE 'a%'",
        "#text NOT LIKE '_'",
        "#text ILIKE 'OTH%'",
        "#text LIKE 'a!%%' ESCAPE '!'",
        "!#text LIKE 'a\\_b'",
        "!#text ~ '^.t'",
        "!#text !~* 'X'",
        "STARTS_WITH(#text, 'ma')",
        "#x <> 0 AND #k / NULLIF(#x, 0) > 0",
        "!(#small, #text) #op (#small, #text)",
        "!(#k, #x, #j) #op (#k, 1, #j)",
        "!(#k, #s) IN ((0, 'a'), (1, ''))",
        "!(#k, #x) NOT IN ((0, 1), (#j, 2))",
        "!(#k, #s) IS NULL",
        "!(#k, #x) IS DISTINCT FROM (#k, #x)",
        "!CAST(#s AS CHAR(3)) #op #word");
  }

  private String longList() {
    return random
        .ints(25, 0, 60)
        .mapToObj(String::valueOf)
        .collect(Collectors.joining(", ", " (", oneIn(4) ? ", NULL)" : ")"));
  }

  private String risky() {
    return among(
        "#integer + #integer",
        "#integer - #integer",
        "#integer * #integer",
        "- #integer",
        "ABS(#integer)",
        "#integer / NULLIF(#integer, 0)",
        "!#integer / #integer",
        "!#integer % #integer",
        "!#exact * #exact",
        "!#exact + #exact",
        "!#exact / #exact",
        "!#g * #g",
        "!#g + #number",
        "!#r * #r",
        "!#f / #f",
        "CAST(#exact AS INTEGER)",
        "CAST(#integer AS SMALLINT)",
        "CAST(#g AS BIGINT)",
        "CAST(#exact AS DECIMAL(6, 1))",
        "!CAST(#v AS INTEGER)",
        "CASE WHEN #i BETWEEN -9 AND 9 THEN 1 ELSE 0 END + #integer");
  }

  private String inexact() {
    return among(
        "#p / 3",
        "#small / 7.0",
        "SQRT(ABS(#f))",
        "POWER(#f, 2)",
        "LN(#f + 1)",
        "EXP(#f)",
        "LOG(#f + 10)",
        "#f / 3");
  }
}
