package org.joinsample.internal.remote.jdbc;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Sets;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import javax.sql.DataSource;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.jdbc.JdbcTableScan;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.remote.sql.QueryWriter;
import org.joinsample.internal.remote.sql.Target;
import org.jspecify.annotations.Nullable;

/** A JDBC database whose SQL joinsample can write. Nothing here ever prints its URL. */
final class RemoteDatabase {
  /** The first version of PostgreSQL with AS MATERIALIZED. */
  private static final int OLDEST_POSTGRESQL = 12;

  private static final Cache<DataSource, Optional<Target>> TARGETS =
      CacheBuilder.newBuilder().weakKeys().build();

  private final DataSource source;
  private final Target target;

  private RemoteDatabase(DataSource source, Target target) {
    this.source = source;
    this.target = target;
  }

  /** Returns the one database that holds all the tables of a plan, or null. */
  static @Nullable RemoteDatabase of(RelNode plan) {
    Set<DataSource> sources = Sets.newIdentityHashSet();
    boolean elsewhere =
        Plans.anyNode(
            plan,
            node -> {
              if (node instanceof JdbcTableScan scan) {
                sources.add(scan.jdbcTable.jdbcSchema.getDataSource());
              }
              return node instanceof TableScan && !(node instanceof JdbcTableScan);
            });
    if (elsewhere || sources.size() != 1) {
      return null;
    }
    DataSource source = sources.iterator().next();
    return TARGETS
        .asMap()
        .computeIfAbsent(source, RemoteDatabase::identify)
        .map(target -> new RemoteDatabase(source, target))
        .orElse(null);
  }

  /** Calcite's choice of dialect is no guide: it does not recognise DuckDB. */
  private static Optional<Target> identify(DataSource source) {
    try (Connection connection = source.getConnection()) {
      DatabaseMetaData product = connection.getMetaData();
      return switch (product.getDatabaseProductName()) {
        case "DuckDB" -> Optional.of(Target.DUCKDB);
        case "PostgreSQL" ->
            product.getDatabaseMajorVersion() < OLDEST_POSTGRESQL
                ? Optional.empty()
                : Optional.of(Target.POSTGRESQL);
        default -> Optional.empty();
      };
    } catch (SQLException e) {
      throw Util.throwAsRuntime(e);
    }
  }

  /** Returns a plan's SQL with a question mark for each parameter, or null if it has none. */
  @Nullable String explain(RelNode plan) {
    try {
      return sql(plan, parameter -> null);
    } catch (JoinSampleException e) {
      if (e.code() != ErrorCode.NOT_TRANSLATABLE) {
        throw e;
      }
      return null;
    }
  }

  /** Runs a plan, and streams its rows. */
  Enumerator<@Nullable Object[]> run(
      RelNode plan, Function<RexDynamicParam, @Nullable RexNode> parameters, Guard guard) {
    return Cursor.open(source, target, sql(plan, parameters), plan.getRowType(), guard);
  }

  /** Returns the values that an execution gives to a statement's parameters. */
  static Function<RexDynamicParam, @Nullable RexNode> parameters(
      RelNode plan, DataContext context) {
    RexBuilder builder = plan.getCluster().getRexBuilder();
    return parameter -> builder.makeLiteral(context.get(parameter.getName()), parameter.getType());
  }

  private String sql(RelNode plan, Function<RexDynamicParam, @Nullable RexNode> parameters) {
    return QueryWriter.write(
        plan, target, scan -> ((JdbcTableScan) scan).jdbcTable.tableName().names, parameters);
  }
}
