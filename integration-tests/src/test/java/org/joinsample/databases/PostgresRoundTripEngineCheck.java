package org.joinsample.databases;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.TimeZone;
import org.apache.calcite.util.Util;
import org.joinsample.benchmarks.engines.Engine;
import org.joinsample.benchmarks.engines.JdbcEngine;
import org.joinsample.testing.Database;
import org.joinsample.translate.Dialect;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class PostgresRoundTripEngineCheck extends RoundTripContract {
  @AutoClose private JdbcEngine server;

  PostgresRoundTripEngineCheck() {
    super("postgresql");
  }

  @Override
  String start() throws IOException {
    try {
      server = (JdbcEngine) Engine.start(Dialect.POSTGRESQL);
    } catch (SQLException e) {
      throw new IOException(e);
    }
    return server.url();
  }

  @Override
  String valueOf(String quoted, Type type) {
    if (type.name().endsWith("[]")) {
      return "translate(" + quoted + ", '[]', '{}')::" + type.name();
    }
    return type.name().equals("bytea")
        ? "decode(" + quoted + ", 'hex')"
        : "CAST(" + quoted + " AS " + type.name().replaceFirst(" COLLATE.*", "") + ")";
  }

  @Test
  void everySchemaIsSeenAndTheSearchPathIsFollowed() {
    execute(
        "CREATE SCHEMA sales; CREATE TABLE sales.inv AS SELECT 1 AS k, 5 AS amount; CREATE TABLE sales.one AS SELECT 2 AS k");
    try (Database fresh = open("");
        Database path =
            Database.open(
                "schemaType=JDBC;schema=db;schema.jdbcUrl='"
                    + url
                    + "&currentSchema=sales,public'")) {
      assertThat(
              fresh.rows(
                  "SELECT amount FROM sales.inv JOIN public.one USING (k) TABLESAMPLE JOIN STRAT 1"))
          .containsExactly(List.of(5));
      assertThat(path.rows("SELECT k FROM one")).containsExactly(List.of(2));
      assertThat(path.rows("SELECT COUNT(*) FROM t_0")).hasSize(1);
    }
  }

  @Test
  void aRoleNeedsOnlyTheColumnsThatItSelects() {
    execute(
        """
        CREATE TABLE users AS SELECT 1 AS k, 'n' || g AS name, g AS age, 'x' AS secret FROM generate_series(1, 99) g;
        CREATE ROLE reader LOGIN PASSWORD 'reads'; GRANT SELECT ON one TO reader; GRANT SELECT (k, name, age) ON users TO reader""");
    for (String pushDown : List.of("true", "false")) {
      try (Database reader =
          Database.open(
              "pushDown="
                  + pushDown
                  + ";schemaType=JDBC;schema=db;schema.jdbcUrl='"
                  + url.replaceFirst("user=.*", "user=reader&password=reads")
                  + "'")) {
        String sample = " FROM users JOIN one USING (k) TABLESAMPLE JOIN STRAT 3 REPEATABLE (1)";
        assertThat(reader.rows("SELECT name" + sample))
            .hasSize(3)
            .isEqualTo(
                reader.rows("SELECT name, age" + sample).stream().map(Util::skipLast).toList());
        assertThat(reader.error("SELECT secret" + sample).getMessage())
            .contains("permission denied");
      }
    }
  }

  @Test
  void aPrimaryKeyTellsRowsApartSoOtherColumnsAreNotRead() {
    execute(
        "CREATE TABLE docs (id int PRIMARY KEY, k int, title text, body text); INSERT INTO docs SELECT g, 1, 't' || g, 'b' FROM generate_series(1, 99) g");
    String sample = " FROM docs JOIN one USING (k) TABLESAMPLE JOIN STRAT 3 REPEATABLE (1)";
    assertThat(pushed.explain("SELECT title" + sample))
        .contains("\"title\"")
        .doesNotContain("\"body\"");
    assertThat(pushed.rows("SELECT title" + sample))
        .isEqualTo(
            pushed.rows("SELECT title, body" + sample).stream().map(Util::skipLast).toList());
  }

  @Test
  void equalityOnTextKeepsItsIndex() {
    execute(
        """
        CREATE TABLE tenants AS SELECT 1 AS k, ('n' || g) COLLATE "en-x-icu" AS name, md5(g::text)::uuid AS id FROM generate_series(1, 20000) g;
        CREATE INDEX ON tenants (name); CREATE INDEX ON tenants (id); ANALYZE tenants""");
    for (String filter : List.of("name = 'n7'", "id = 'C4CA4238A0B923820DCC509A6F75849B'")) {
      String plan =
          streamed.explain(
              "SELECT t.k FROM tenants t JOIN one USING (k) TABLESAMPLE JOIN STRAT 3 WHERE "
                  + filter);
      String sent = plan.replaceFirst("(?s).*?sql=\\[([^\\n]*tenants[^\\n]*)]\\).*", "$1");
      assertThat(theirs.rows("EXPLAIN " + sent).toString()).contains("Index");
    }
  }

  @Test
  void aSeedDrawsTheSameRowsInEveryZone() {
    execute(
        "CREATE TABLE seeded AS SELECT g AS id, 1 AS k, timestamptz '2024-01-01 00:00+00' + g * interval '1 hour' AS t FROM generate_series(1, 1000) g");
    String sql =
        "SELECT id FROM seeded JOIN one USING (k) TABLESAMPLE JOIN STRAT 3 REPEATABLE (42)";
    try (Database tokyo =
        Database.open(
            "schemaType=JDBC;schema=db;schema.jdbcUrl='" + url + "&ApplicationName=tokyo'")) {
      List<List<Object>> here = pushed.rows(sql);
      TimeZone before = TimeZone.getDefault();
      TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
      try (Database there =
          Database.open(
              "schemaType=JDBC;schema=db;schema.jdbcUrl='" + url + "&ApplicationName=there'")) {
        assertThat(there.rows(sql)).isEqualTo(here).isEqualTo(tokyo.rows(sql));
      } finally {
        TimeZone.setDefault(before);
      }
    }
  }

  @Test
  void typesAreComparedWithEachOtherAsTheDatabaseDoes() {
    execute(
        """
        CREATE TABLE mixed (id int, k int, c char(5), vc varchar(9), t text, ci citext, e level);
        INSERT INTO mixed VALUES (1, 1, 'ab', 'ab', 'ab ', 'AB', 'low'), (2, 1, 'AB', 'ab ', 'ab', 'ab', 'high'), (3, 1, 'b', 'B', 'b', 'b', 'medium')""");
    for (String on :
        List.of(
            "a.c = b.vc",
            "a.c = b.t",
            "a.ci = b.t",
            "a.ci = b.ci OR a.id = b.id + 1",
            "a.e BETWEEN 'medium' AND 'high' AND a.id = b.id",
            "a.ci IN ('Ab', 'x') AND b.ci LIKE 'A%'")) {
      assertSame("SELECT a.id, b.id FROM mixed a JOIN mixed b ON " + on + " @");
    }
    String sample = "(SELECT m.* FROM mixed m JOIN one USING (k) @) s";
    assertSame(
        "SELECT CAST(MIN(e) AS text), CAST(MAX(e) AS text), COUNT(DISTINCT ci) FROM " + sample);
    assertSame(
        "SELECT id, RANK() OVER (PARTITION BY ci ORDER BY e DESC), CAST(MAX(e) OVER () AS text) FROM "
            + sample
            + " ORDER BY id");
    assertSame("SELECT id FROM " + sample + " WHERE ci IN (SELECT ci FROM mixed WHERE id = 1)");
    assertSame(
        "SELECT id FROM "
            + sample
            + " WHERE EXISTS (SELECT 1 FROM mixed m WHERE m.ci = s.ci AND m.id <> s.id)");
    assertSame("SELECT COUNT(*) FROM (SELECT ci FROM " + sample + " UNION SELECT ci FROM mixed) u");
  }

  @Test
  void aStoppedQueryEndsInTheDatabaseToo() throws SQLException {
    assertTimesOut(pushed, "SELECT k FROM slow");
    assertThat(
            theirs.rows(
                "SELECT pid FROM pg_stat_activity WHERE state = 'active' AND query LIKE '%\"slow\"%' AND pid <> pg_backend_pid()"))
        .isEmpty();
  }
}
