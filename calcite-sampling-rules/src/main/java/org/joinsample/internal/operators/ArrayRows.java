package org.joinsample.internal.operators;

import java.lang.reflect.Modifier;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.linq4j.function.Function0;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.ParameterExpression;
import org.apache.calcite.rel.RelNode;

/** Generates the code by which plain Java reads a plan's rows. */
public final class ArrayRows {
  private ArrayRows() {}

  /** Returns a {@code Function0} that starts a new scan of a plan, with its rows as arrays. */
  public static Expression supplier(EnumerableRelImplementor implementor, RelNode plan) {
    EnumerableRel.Result child =
        ((EnumerableRel) plan).implement(implementor, EnumerableRel.Prefer.ARRAY);
    BlockBuilder block = new BlockBuilder();
    Expression rows = block.append("rows", child.block);
    block.add(Expressions.return_(null, child.physType.convertTo(rows, JavaRowFormat.ARRAY)));
    return implementing(Function0.class, Object.class, List.of(), block);
  }

  /** Returns an instance of an interface whose one method is {@code apply}. */
  public static Expression implementing(
      Class<?> type, Class<?> returned, List<ParameterExpression> parameters, BlockBuilder body) {
    return Expressions.new_(
        type,
        List.of(),
        List.of(
            Expressions.methodDecl(
                Modifier.PUBLIC, returned, "apply", parameters, body.toBlock())));
  }
}
