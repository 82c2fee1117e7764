package org.joinsample.internal.remote.lower;

import com.google.common.collect.Iterables;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.hint.Hintable;
import org.apache.calcite.rel.hint.RelHint;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.method.SampleSize;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.planner.rel.SampleClause;
import org.jspecify.annotations.Nullable;

/**
 * Lowers every sample in a plan, with the estimates over it.
 *
 * <p>Standard operators keep no order, but a sample's rows must arrive in a random one. So a random
 * column is carried up through projections and filters, to a LIMIT or to the top of the plan.
 */
public final class PlanLowering {
  private final LongSupplier seeds;
  private final Map<Integer, RelNode> lowered = new HashMap<>();

  /** A rewritten node. If there is an order, the node has one more column, the random one. */
  private record Rewritten(RelNode rel, @Nullable RelCollation order) {
    RelNode plain() {
      return order == null ? rel : dropLast(rel);
    }
  }

  private PlanLowering(LongSupplier seeds) {
    this.seeds = seeds;
  }

  /**
   * Rewrites a plan whose samples are fused with their joins, and whose columns are not pruned.
   *
   * @param seeds asked once for each clause without REPEATABLE
   * @throws JoinSampleException if plain SQL cannot draw one of the samples
   */
  public static RelNode lower(RelNode root, LongSupplier seeds) {
    RelDataTypeSystem types = root.getCluster().getTypeFactory().getTypeSystem();
    if (types.getMaxPrecision(SqlTypeName.DECIMAL) < Functions.WIDE_DIGITS) {
      throw ErrorCode.NOT_TRANSLATABLE.exception("the type system has no decimals of 38 digits");
    }
    Rewritten result = new PlanLowering(seeds).rewrite(root);
    RelCollation order = result.order();
    return order == null
        ? result.rel()
        : dropLast(LogicalSort.create(result.rel(), order, null, null));
  }

  /** Removes the hints that are meant for the SQL writer, which another planner would not know. */
  public static RelNode withoutHints(RelNode lowered) {
    return withoutHints(lowered, new IdentityHashMap<>());
  }

  private static RelNode withoutHints(RelNode rel, IdentityHashMap<RelNode, RelNode> done) {
    RelNode result = done.get(rel);
    if (result == null) {
      List<RelNode> inputs = rel.getInputs().stream().map(i -> withoutHints(i, done)).toList();
      result = inputs.isEmpty() ? rel : rel.copy(rel.getTraitSet(), inputs);
      result = result.accept(Plans.inSubQueries(query -> withoutHints(query, done)));
      Set<RelHint> ours = Set.of(Lowering.BULK, Lowering.FEW_ROWS);
      if (result instanceof Hintable hinted && !Collections.disjoint(hinted.getHints(), ours)) {
        result = hinted.withHints(List.of());
      }
      done.put(rel, result);
    }
    return result;
  }

  private Rewritten rewrite(RelNode original) {
    RelNode rel = original.accept(Plans.inSubQueries(query -> rewrite(query).plain()));
    if (rel instanceof JoinSample sample) {
      return withOrder(sample);
    } else if (rel instanceof Aggregate aggregate && Estimates.areIn(aggregate)) {
      if (!(aggregate.getInput() instanceof Project project
          && project.getInput() instanceof JoinSample sample)) {
        throw ErrorCode.NOT_TRANSLATABLE.exception("an estimate is not directly over its sample");
      }
      return new Rewritten(Estimates.lower(aggregate, project, sample, lowerOnce(sample)), null);
    }
    List<Rewritten> inputs = rel.getInputs().stream().map(this::rewrite).toList();
    if (inputs.size() == 1 && inputs.get(0).order() != null) {
      RelNode input = inputs.get(0).rel();
      int random = input.getRowType().getFieldCount() - 1;
      if (rel instanceof Project project) {
        return project(project, input, inputs.get(0).order());
      } else if (rel instanceof Filter) {
        return new Rewritten(rel.copy(rel.getTraitSet(), List.of(input)), inputs.get(0).order());
      } else if (rel instanceof Sort sort) {
        List<RelFieldCollation> keys = new ArrayList<>(sort.getCollation().getFieldCollations());
        keys.add(new RelFieldCollation(random));
        RelCollation order = keys.size() == 1 ? inputs.get(0).order() : RelCollations.of(keys);
        boolean limits = sort.fetch != null || sort.offset != null;
        return new Rewritten(
            limits ? LogicalSort.create(input, order, sort.offset, sort.fetch) : input, order);
      }
    }
    List<RelNode> plain = inputs.stream().map(Rewritten::plain).toList();
    return new Rewritten(plain.isEmpty() ? rel : rel.copy(rel.getTraitSet(), plain), null);
  }

  /** Passes the order on as the new last column. An order by more than that becomes a number. */
  private static Rewritten project(Project project, RelNode input, RelCollation order) {
    RexNode last = RexInputRef.of(input.getRowType().getFieldCount() - 1, input.getRowType());
    List<RexFieldCollation> keys = new ArrayList<>();
    for (RelFieldCollation key : order.getFieldCollations()) {
      Set<SqlKind> flags = EnumSet.noneOf(SqlKind.class);
      if (key.getDirection().isDescending()) {
        flags.add(SqlKind.DESCENDING);
      }
      boolean nullsFirst = key.nullDirection == RelFieldCollation.NullDirection.FIRST;
      flags.add(nullsFirst ? SqlKind.NULLS_FIRST : SqlKind.NULLS_LAST);
      keys.add(
          new RexFieldCollation(RexInputRef.of(key.getFieldIndex(), input.getRowType()), flags));
    }
    RexBuilder builder = input.getCluster().getRexBuilder();
    RexShuttle breakTies =
        new RexShuttle() {
          @Override
          public RexNode visitOver(RexOver over) {
            return over.getKind() == SqlKind.ROW_NUMBER
                ? rowNumber(
                    builder,
                    over.getWindow().partitionKeys,
                    Iterables.concat(over.getWindow().orderKeys, keys))
                : over;
          }
        };
    List<RexNode> values = new ArrayList<>(breakTies.apply(project.getProjects()));
    values.add(keys.size() == 1 ? last : rowNumber(builder, List.of(), keys));
    List<String> names = new ArrayList<>(project.getRowType().getFieldNames());
    names.add("$order");
    return new Rewritten(
        LogicalProject.create(input, List.of(), values, names, project.getVariablesSet()),
        RelCollations.of(values.size() - 1));
  }

  private static RexNode rowNumber(
      RexBuilder builder, List<RexNode> partition, Iterable<RexFieldCollation> order) {
    return Expr.window(builder, SqlStdOperatorTable.ROW_NUMBER, List.of(), partition, order);
  }

  /** Returns a sample's own columns, with NULL for the design, and then the random column. */
  private Rewritten withOrder(JoinSample sample) {
    RelNode rows = lowerOnce(sample);
    RexBuilder builder = rows.getCluster().getRexBuilder();
    int design = sample.visibleColumns() + 1;
    List<RexNode> values =
        new ArrayList<>(builder.identityProjects(rows.getRowType()).subList(0, design + 1));
    values.add(
        design, builder.makeNullLiteral(sample.getRowType().getFieldList().get(design).getType()));
    List<String> names = new ArrayList<>(sample.getRowType().getFieldNames());
    names.add("$order");
    return new Rewritten(
        LogicalProject.create(rows, List.of(), values, names, Set.of()),
        RelCollations.of(design + 1));
  }

  /** All readers of one clause get one node. */
  private RelNode lowerOnce(JoinSample sample) {
    SampleClause clause = sample.clause();
    RelNode rows = lowered.get(clause.id());
    if (rows != null) {
      return rows;
    }
    try {
      SampleClause.Operand given = clause.seed();
      long seed = given == null ? seeds.getAsLong() : SampleSize.seed(literal(given));
      SampleSize size = SampleSize.of(clause.spec().unit(), literal(clause.size()));
      List<RelNode> inputs = sample.getInputs().stream().map(i -> rewrite(i).plain()).toList();
      Operands operands = Operands.of(sample.getCluster().getRexBuilder(), seed, size);
      rows = Lowering.lower(sample, inputs, operands, depth(sample) - 1);
    } catch (JoinSampleException e) {
      throw clause.place(e);
    }
    lowered.put(clause.id(), rows);
    return rows;
  }

  private static int depth(RelNode rel) {
    int below = rel.getInputs().stream().mapToInt(PlanLowering::depth).max().orElse(0);
    return rel instanceof JoinSample ? below + 1 : below;
  }

  private static BigDecimal literal(SampleClause.Operand operand) {
    BigDecimal value = operand.literal();
    if (value == null) {
      throw ErrorCode.NOT_TRANSLATABLE.exception("its size or seed is a ?; write the value");
    }
    return value;
  }

  private static RelNode dropLast(RelNode rel) {
    RelDataType type = rel.getRowType();
    return LogicalProject.create(
        rel,
        List.of(),
        Util.skipLast(rel.getCluster().getRexBuilder().identityProjects(type)),
        Util.skipLast(type.getFieldNames()),
        Set.of());
  }
}
