package org.joinsample.sql;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.plan.Context;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.tools.FrameworkConfig;
import org.joinsample.internal.compat.ExecutablePlans;
import org.joinsample.internal.frontend.FrontEnd;
import org.joinsample.internal.operators.Barrier;
import org.joinsample.internal.operators.EnumerableRowOperator;
import org.joinsample.internal.planner.rules.SamplePrograms;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for Calcite's {@code Planner}, whose validator and converter cannot be replaced. One
 * planner serves any number of queries, which share its statistics cache. Safe for several threads.
 */
public final class JoinSamplePlanner {
  private final FrontEnd frontEnd;
  private final CalciteSchema defaultSchema;
  private final Context resources = Contexts.of(Resources.defaults());

  private JoinSamplePlanner(FrameworkConfig config) {
    this.frontEnd = FrontEnd.of(config);
    this.defaultSchema =
        CalciteSchema.from(
            requireNonNull(config.getDefaultSchema(), "the configuration has no default schema"));
  }

  /**
   * Creates a planner. It uses the configuration's default schema, type system, operator and
   * convertlet tables, context, and parser, validator and converter settings. If it names no type
   * system, results have the types that they have through JDBC.
   */
  public static JoinSamplePlanner create(FrameworkConfig config) {
    return new JoinSamplePlanner(config);
  }

  /** Parses a query. */
  public SqlNode parse(String sql) throws SqlParseException {
    return frontEnd.parser(sql).parseQuery();
  }

  /**
   * Validates a parsed query, and converts it to a logical plan in a cluster of its own. Its
   * samples are fused with their joins already, so that any rules may run next.
   *
   * @throws org.apache.calcite.runtime.CalciteContextException if the query is not valid
   */
  public RelRoot rel(SqlNode query) {
    RelRoot root =
        frontEnd
            .conversion(defaultSchema.root(), frontEnd.planner(resources))
            .convert(query, defaultSchema.path(null));
    return root.withRel(SamplePrograms.fuse(root.rel));
  }

  /** Turns a logical plan into one of the enumerable convention, with the query's own columns. */
  public RelNode optimize(RelRoot root) {
    RelTraitSet traits =
        root.rel
            .getTraitSet()
            .replace(EnumerableConvention.INSTANCE)
            .replace(root.collation)
            .simplify();
    RelNode best =
        SamplePrograms.standard()
            .run(root.rel.getCluster().getPlanner(), root.rel, traits, List.of(), List.of());
    if (root.isRefTrivial()) {
      return best;
    }
    RexBuilder rexBuilder = best.getCluster().getRexBuilder();
    List<RexInputRef> columns =
        root.fields.leftList().stream().map(field -> rexBuilder.makeInputRef(best, field)).toList();
    return EnumerableCalc.create(
        best,
        RexProgram.create(best.getRowType(), columns, null, root.fields.rightList(), rexBuilder));
  }

  /**
   * Runs an enumerable plan. Each call is one execution, and draws its unseeded samples anew.
   * Values are as Calcite's runtime holds them: a DATE is an {@code Integer}, for one.
   */
  public Enumerable<@Nullable Object[]> execute(RelNode plan, @Nullable Object... parameters) {
    Map<String, Object> stashed =
        new HashMap<>(Map.of("_conformance", frontEnd.parserConfig().conformance()));
    // The fence gives arrays, where a scan would give a table's own objects.
    EnumerableRel arrays =
        new EnumerableRowOperator(
            List.of(ExecutablePlans.of(plan)), plan.getRowType(), Barrier.FENCE, List.of());
    Bindable<?> code =
        EnumerableInterpretable.toBindable(stashed, null, arrays, EnumerableRel.Prefer.ARRAY);
    Enumerable<?> rows =
        code.bind(
            new PlainContext(defaultSchema.root().plus(), frontEnd.types(), stashed, parameters));
    boolean oneColumn = plan.getRowType().getFieldCount() == 1;
    return rows.select(row -> oneColumn ? new Object[] {row} : (Object[]) row);
  }
}
