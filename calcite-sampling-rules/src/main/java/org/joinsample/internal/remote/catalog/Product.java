package org.joinsample.internal.remote.catalog;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Optional;
import javax.sql.DataSource;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** The databases whose catalogs, types and SQL joinsample knows. */
public enum Product {
  POSTGRESQL,
  DUCKDB,
  SQLITE,
  MARIADB;

  /** The first version of PostgreSQL with AS MATERIALIZED. */
  private static final int OLDEST_POSTGRESQL = 12;

  private static final Cache<DataSource, Optional<Product>> KNOWN =
      CacheBuilder.newBuilder().weakKeys().build();

  /** Returns which database a source leads to, or null for any other. */
  public static @Nullable Product of(DataSource source) {
    return KNOWN.asMap().computeIfAbsent(source, Product::identify).orElse(null);
  }

  /** Calcite's choice of dialect is no guide: it does not recognise DuckDB. */
  private static Optional<Product> identify(DataSource source) {
    try (Connection connection = source.getConnection()) {
      DatabaseMetaData product = connection.getMetaData();
      return Optional.ofNullable(
          switch (product.getDatabaseProductName()) {
            case "DuckDB" -> DUCKDB;
            case "PostgreSQL" ->
                product.getDatabaseMajorVersion() < OLDEST_POSTGRESQL ? null : POSTGRESQL;
            case "SQLite" -> SQLITE;
            case "MariaDB" -> MARIADB;
            default -> null;
          });
    } catch (SQLException e) {
      throw Util.throwAsRuntime(e);
    }
  }
}
