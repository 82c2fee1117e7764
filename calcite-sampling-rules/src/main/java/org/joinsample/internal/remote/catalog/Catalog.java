package org.joinsample.internal.remote.catalog;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Asks a database what it holds. Names are compared exactly, and never taken for patterns. */
record Catalog(DataSource source, Product product) {
  /** A domain is followed down to its base type. A parent's key does not hold for its heirs. */
  private static final String POSTGRESQL_COLUMNS =
      """
      WITH RECURSIVE rel AS (
        SELECT c.oid, c.relkind = 'r' AND c.relhassubclass AS has_heirs
        FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
        WHERE n.nspname = ? AND c.relname = ?),
      base AS (
        SELECT attnum, atttypid AS type, atttypmod AS modifier
        FROM pg_attribute JOIN rel ON attrelid = rel.oid WHERE attnum > 0 AND NOT attisdropped
        UNION ALL
        SELECT attnum, typbasetype, typtypmod FROM base JOIN pg_type t ON t.oid = type WHERE typtype = 'd'),
      db AS (
        SELECT datcollate ~ '^(C|POSIX|C\\..*)$' AND to_jsonb(d) ->> 'datlocprovider' IS DISTINCT FROM 'i' AS bytewise
        FROM pg_database d WHERE datname = current_database())
      SELECT attname,
        CASE WHEN typname = 'citext' THEN t.typnamespace::regnamespace || '.citext' ELSE format_type(t.oid, modifier) END,
        NOT attnotnull OR has_heirs,
        CASE WHEN collname IN ('C', 'POSIX', 'ucs_basic') OR collname = 'default' AND bytewise THEN NULL
          ELSE collnamespace::regnamespace || '.' || quote_ident(collname) END,
        collisdeterministic IS NOT FALSE,
        typtype IN ('e', 'r', 'm') OR typname = 'cidr' OR EXISTS (
          SELECT FROM pg_opclass JOIN pg_am m ON m.oid = opcmethod WHERE amname = 'btree' AND opcdefault AND opcintype = t.oid),
        has_column_privilege(rel.oid, a.attnum, 'SELECT'),
        NOT has_heirs AND EXISTS (
          SELECT FROM pg_constraint WHERE conrelid = rel.oid AND contype = 'p' AND a.attnum = ANY (conkey))
      FROM db, rel JOIN pg_attribute a ON attrelid = rel.oid JOIN base USING (attnum)
        JOIN pg_type t ON t.oid = type AND typtype <> 'd' LEFT JOIN pg_collation c ON c.oid = attcollation
      ORDER BY attnum""";

  /** Only a table's own definition shows a collation. */
  private static final String DUCKDB_COLUMNS =
      """
      SELECT column_name, data_type, is_nullable, NULLIF(collated, ''), collated = '', true, true,
        EXISTS (SELECT 1 FROM duckdb_constraints() k WHERE k.table_oid = c.table_oid
          AND constraint_type = 'PRIMARY KEY' AND list_contains(constraint_column_names, column_name))
      FROM (
        SELECT c.*, coalesce(regexp_extract(t.sql, '(?:\\(|, )"?' || regexp_escape(replace(column_name, '"', '""'))
          || '"? VARCHAR COLLATE ([\\w.]+)', 1), '') AS collated
        FROM duckdb_columns() c LEFT JOIN duckdb_tables() t USING (database_name, table_oid)) c
      WHERE database_name = current_database() AND schema_name = ? AND table_name = ?
      ORDER BY column_index""";

  /** A key in SQLite may hold NULLs, so it is not relied on. */
  private static final String SQLITE_COLUMNS =
      "SELECT name, type, NOT \"notnull\", NULL, 1, 1, 1, 0 FROM pragma_table_xinfo(?2, ?1) WHERE hidden <> 1 ORDER BY cid";

  private static final String MARIADB_COLUMNS =
      """
      SELECT column_name, column_type, is_nullable = 'YES', IF(collation_name LIKE '%nopad_bin', NULL, collation_name),
        0, 1, 1, 0
      FROM information_schema.columns WHERE table_schema = ? AND table_name = ? ORDER BY ordinal_position""";

  /** Returns the schemas in which a bare name is looked up, in order. */
  List<String> searchPath() {
    return texts(
        switch (product) {
          case POSTGRESQL -> "SELECT unnest(current_schemas(false))";
          case DUCKDB ->
              "SELECT unnest(list_concat([current_schema()], current_schemas(false), ['main']))";
          case SQLITE -> "SELECT name FROM pragma_database_list ORDER BY seq";
          case MARIADB -> "SELECT database() FROM dual WHERE database() IS NOT NULL";
        });
  }

  /** Returns all schemas but the database's own. */
  List<String> schemas() {
    return texts(
        switch (product) {
          case POSTGRESQL ->
              "SELECT nspname FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema$)' AND has_schema_privilege(oid, 'USAGE')";
          case DUCKDB ->
              "SELECT schema_name FROM duckdb_schemas() WHERE database_name = current_database()";
          case SQLITE -> "SELECT name FROM pragma_database_list";
          case MARIADB ->
              "SELECT schema_name FROM information_schema.schemata WHERE schema_name NOT IN ('information_schema', 'mysql', 'performance_schema', 'sys')";
        });
  }

  /** Returns a schema's tables and views. */
  List<String> tables(String schema) {
    return texts(
        switch (product) {
          case POSTGRESQL ->
              "SELECT relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = ? AND relkind IN ('r', 'p', 'v', 'm', 'f')";
          case DUCKDB ->
              "SELECT table_name FROM duckdb_tables() WHERE database_name = current_database() AND schema_name = $1 UNION ALL SELECT view_name FROM duckdb_views() WHERE database_name = current_database() AND schema_name = $1 AND NOT internal";
          case SQLITE ->
              "SELECT name FROM pragma_table_list WHERE schema = ? AND name NOT GLOB 'sqlite_*'";
          case MARIADB -> "SELECT table_name FROM information_schema.tables WHERE table_schema = ?";
        },
        schema);
  }

  /** Returns a table's columns. */
  List<Declaration> columns(String schema, String table) {
    String sql =
        switch (product) {
          case POSTGRESQL -> POSTGRESQL_COLUMNS;
          case DUCKDB -> DUCKDB_COLUMNS;
          case SQLITE -> SQLITE_COLUMNS;
          case MARIADB -> MARIADB_COLUMNS;
        };
    List<Declaration> columns =
        rows(
            sql,
            row ->
                new Declaration(
                    row.getString(1),
                    row.getString(2),
                    row.getBoolean(3),
                    row.getString(4),
                    row.getBoolean(5),
                    row.getBoolean(6),
                    row.getBoolean(7),
                    row.getBoolean(8)),
            schema,
            table);
    if (product == Product.MARIADB && saysTinyintIsNumber()) {
      columns.replaceAll(c -> with(c, c.type().replace("tinyint(1)", "tinyint"), c.collation()));
    } else if (product == Product.SQLITE) {
      columns.replaceAll(c -> with(c, c.type(), sqliteCollation(schema, table, c.name())));
    }
    return columns;
  }

  private static Declaration with(Declaration c, String type, @Nullable String collation) {
    return new Declaration(
        c.name(),
        type,
        c.nullable(),
        collation,
        collation == null,
        c.ordered(),
        c.readable(),
        c.inKey());
  }

  /** MariaDB's BOOLEAN is tinyint(1), and its driver has a property that says which is meant. */
  private boolean saysTinyintIsNumber() {
    try (Connection connection = source.getConnection()) {
      return connection.getMetaData().getURL().matches("(?i).*tinyInt1isBit=false.*");
    } catch (SQLException e) {
      throw Util.throwAsRuntime(e);
    }
  }

  /** No catalog names it, but a union's column compares as that of its first part does. */
  private @Nullable String sqliteCollation(String schema, String table, String column) {
    String found =
        texts(
                "SELECT CASE WHEN x = 'A' THEN 'NOCASE' WHEN x = 'a ' THEN 'RTRIM' ELSE '' END FROM (SELECT * FROM (SELECT "
                    + quoted(column)
                    + " AS x FROM "
                    + quoted(schema)
                    + "."
                    + quoted(table)
                    + " LIMIT 0) UNION ALL SELECT 'a' LIMIT 1)")
            .get(0);
    return found.isEmpty() ? null : found;
  }

  private static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  private interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private List<String> texts(String sql, String... parameters) {
    return rows(sql, row -> row.getString(1), parameters).stream().distinct().toList();
  }

  private <T> List<T> rows(String sql, RowReader<T> reader, String... parameters) {
    try (Connection connection = source.getConnection();
        PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < parameters.length; i++) {
        statement.setString(i + 1, parameters[i]);
      }
      List<T> rows = new ArrayList<>();
      try (ResultSet result = statement.executeQuery()) {
        while (result.next()) {
          rows.add(reader.read(result));
        }
      }
      return rows;
    } catch (SQLException e) {
      throw Util.throwAsRuntime(e);
    }
  }
}
