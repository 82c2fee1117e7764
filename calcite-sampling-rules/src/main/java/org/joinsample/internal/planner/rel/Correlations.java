package org.joinsample.internal.planner.rel;

import java.util.Set;
import java.util.function.IntFunction;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.util.ImmutableBitSet;

/** Finds and rewrites references to correlation variables, within sub-queries too. */
public final class Correlations {
  private Correlations() {}

  /** Returns the fields of the given variables that an expression reads. */
  public static ImmutableBitSet fieldsUsed(RexNode rex, Set<CorrelationId> variables) {
    ImmutableBitSet.Builder fields = ImmutableBitSet.builder();
    Plans.anyPart(
        rex,
        part -> {
          if (part instanceof RexFieldAccess access && reads(access, variables)) {
            fields.set(access.getField().getIndex());
          }
          return false;
        });
    return fields.build();
  }

  /** Returns a shuttle that replaces each field of the given variables, by its index. */
  public static RexShuttle replacing(
      Set<CorrelationId> variables, IntFunction<RexNode> replacement) {
    return new DeepShuttle() {
      @Override
      public RexNode visitFieldAccess(RexFieldAccess access) {
        return reads(access, variables)
            ? replacement.apply(access.getField().getIndex())
            : super.visitFieldAccess(access);
      }
    };
  }

  private static boolean reads(RexFieldAccess access, Set<CorrelationId> variables) {
    return access.getReferenceExpr() instanceof RexCorrelVariable variable
        && variables.contains(variable.id);
  }
}
