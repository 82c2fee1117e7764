package org.joinsample.internal.planner.rules;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;

/** Converts one of our logical nodes to the enumerable convention, with its inputs. */
final class ImplementRule<R extends RelNode> extends ConverterRule {
  private final Class<R> type;
  private final BiFunction<R, List<RelNode>, RelNode> factory;

  ImplementRule(
      String name,
      Class<R> type,
      Predicate<R> applies,
      BiFunction<R, List<RelNode>, RelNode> factory) {
    super(
        Config.INSTANCE.withConversion(
            type, applies, Convention.NONE, EnumerableConvention.INSTANCE, name));
    this.type = type;
    this.factory = factory;
  }

  @Override
  public RelNode convert(RelNode rel) {
    // Asking for no collation keeps the planner from sorting an input to supply one.
    RelTraitSet traits = rel.getCluster().traitSetOf(EnumerableConvention.INSTANCE);
    return factory.apply(
        type.cast(rel), rel.getInputs().stream().map(input -> convert(input, traits)).toList());
  }
}
