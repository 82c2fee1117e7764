package org.joinsample.internal.planner.rel;

import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;

/** A shuttle that also rewrites the expressions within sub-queries. */
public abstract class DeepShuttle extends RexShuttle {
  @Override
  public RexNode visitSubQuery(RexSubQuery query) {
    RexSubQuery visited = (RexSubQuery) super.visitSubQuery(query);
    return visited.clone(Plans.rewrite(visited.rel, node -> node.accept(this)));
  }
}
