package org.joinsample.internal.remote.jdbc;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import java.sql.ResultSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.jdbc.JdbcTableScan;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.remote.catalog.DatabaseOrder;
import org.joinsample.internal.remote.catalog.DatabaseTable;
import org.joinsample.internal.remote.catalog.Product;
import org.joinsample.internal.remote.sql.QueryWriter;
import org.joinsample.internal.remote.sql.Target;
import org.joinsample.internal.values.TimeCasts;
import org.jspecify.annotations.Nullable;

/** A JDBC database whose SQL joinsample can write. Nothing here ever prints its URL. */
record RemoteDatabase(DataSource source, Target target) {
  /** Returns a database whose product we know. */
  static RemoteDatabase of(DataSource source) {
    return new RemoteDatabase(source, Target.valueOf(requireNonNull(Product.of(source)).name()));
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
    if (elsewhere || sources.size() != 1 || Product.of(sources.iterator().next()) == null) {
      return null;
    }
    RemoteDatabase database = of(sources.iterator().next());
    return database.target.computes() || hasOurTables(plan) ? database : null;
  }

  /**
   * Returns whether a plan's tables have the types that we gave them, and not those of Calcite's
   * adapter.
   */
  static boolean hasOurTables(RelNode plan) {
    return !Plans.anyNode(
        plan, node -> node instanceof TableScan && DatabaseTable.scannedBy(node) == null);
  }

  @Override
  public String toString() {
    return target.name();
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
      RelNode plan, Function<RexDynamicParam, @Nullable RexNode> parameters, StopCheck stop) {
    return Cursor.open(
        this,
        sql(plan, parameters),
        ValueReader.of(plan.getRowType(), target, plan.getCluster().getTypeFactory()),
        stop);
  }

  /** Gives each text its rank in an order: those that some plans give, or else those of a list. */
  void rank(
      DatabaseOrder order,
      List<RelNode> plans,
      List<String> texts,
      DataContext execution,
      StopCheck stop,
      BiConsumer<String, Long> ranks) {
    String values =
        plans.isEmpty()
            ? IntStream.range(0, texts.size())
                .mapToObj(i -> "(" + i + ", " + target.string(texts.get(i)) + ")")
                .collect(Collectors.joining(", ", "VALUES ", ""))
            : plans.stream()
                .map(plan -> sql(plan, parameters(plan, execution)))
                .collect(Collectors.joining("\nUNION ALL "));
    String sql =
        "WITH joinsample_texts"
            + (plans.isEmpty() ? " (i, v)" : "")
            + " AS ("
            + values
            + ") SELECT "
            + (plans.isEmpty() ? "i" : "v")
            + ", DENSE_RANK() OVER (ORDER BY "
            + order.keyOf("v")
            + ") FROM joinsample_texts WHERE v IS NOT NULL";
    if (plans.isEmpty() && texts.isEmpty()) {
      return;
    }
    List<ValueReader> readers =
        List.of(
            plans.isEmpty() ? (row, column) -> texts.get(row.getInt(column)) : ResultSet::getString,
            ResultSet::getLong);
    try (Cursor rows = Cursor.open(this, sql, readers, stop)) {
      while (rows.moveNext()) {
        ranks.accept(
            (String) requireNonNull(rows.current()[0]), (Long) requireNonNull(rows.current()[1]));
      }
    }
  }

  /** Returns the values that an execution gives to a statement's parameters. */
  static Function<RexDynamicParam, @Nullable RexNode> parameters(
      RelNode plan, DataContext context) {
    RexBuilder builder = plan.getCluster().getRexBuilder();
    return parameter -> literal(context.get(parameter.getName()), parameter.getType(), builder);
  }

  /** Calcite has no literal for a day outside the years 1 to 9999, so that is given as its text. */
  private static RexNode literal(@Nullable Object value, RelDataType type, RexBuilder builder) {
    SqlTypeName name = type.getSqlTypeName();
    if (value != null
        && TimeTypes.hasDay(name)
        && TimeTypes.literal(TimeCasts.valueOf(value, name), type, builder) == null) {
      return builder.makeLiteral((String) TimeCasts.cast(value, name, SqlTypeName.VARCHAR, 0, "Z"));
    }
    return builder.makeLiteral(
        value != null && SqlTypeUtil.isCharacter(type) ? value.toString() : value, type);
  }

  private String sql(RelNode plan, Function<RexDynamicParam, @Nullable RexNode> parameters) {
    return QueryWriter.writeToRun(
        plan, target, scan -> ((JdbcTableScan) scan).jdbcTable.tableName().names, parameters);
  }
}
