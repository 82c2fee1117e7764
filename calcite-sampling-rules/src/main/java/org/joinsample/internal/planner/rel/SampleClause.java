package org.joinsample.internal.planner.rel;

import java.math.BigDecimal;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.joinsample.JoinSampleException;
import org.joinsample.SampleMethod;
import org.joinsample.SampleSpec;
import org.joinsample.internal.runtime.ClausePlan;
import org.joinsample.internal.runtime.ClauseState;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/**
 * One {@code TABLESAMPLE JOIN} clause. Nodes with the same clause give the same sample.
 *
 * @param id tells clauses that are spelt alike apart, within one cluster
 * @param seed null to draw anew in each execution
 */
public record SampleClause(int id, SampleSpec spec, Operand size, @Nullable Operand seed) {
  /** A literal or else a dynamic parameter, and where it was written. */
  public record Operand(
      @Nullable BigDecimal literal, @Nullable RexDynamicParam parameter, SqlParserPos position) {
    /** Creates a literal. It is no RexLiteral, which would limit its digits. */
    public Operand(BigDecimal literal, SqlParserPos position) {
      this(literal, null, position);
    }

    /** Creates a parameter. */
    public Operand(RexDynamicParam parameter, SqlParserPos position) {
      this(null, parameter, position);
    }

    /** Returns the value that it has in an execution. */
    public @Nullable Object valueIn(DataContext execution) {
      return parameter == null ? literal : execution.get(parameter.getName());
    }
  }

  /** Creates a clause that is independent of all others. */
  public static SampleClause create(
      RelOptCluster cluster, SampleSpec spec, Operand size, @Nullable Operand seed) {
    return new SampleClause(cluster.createCorrel().getId(), spec, size, seed);
  }

  /** Returns the compiled form of this clause; see {@link ClausePlan}. */
  public ClausePlan compile(
      ClauseState state,
      List<String> columns,
      int nesting,
      boolean correlated,
      Resources resources) {
    return new ClausePlan(
        spec,
        state,
        size.position(),
        seed == null ? null : seed.position(),
        columns,
        nesting,
        correlated,
        resources);
  }

  /** Returns an error with this clause's position. */
  public JoinSampleException place(JoinSampleException error) {
    return error.at(size.position().getLineNum(), size.position().getColumnNum());
  }

  RelWriter explain(RelWriter writer) {
    return writer
        .item("method", spec.method().name())
        .item("size", text(size) + " " + spec.unit().sql())
        .itemIf("replacement", true, spec.withReplacement())
        .itemIf("allocation", spec.allocation().name(), spec.method() == SampleMethod.MAXRAND)
        .itemIf("seed", seed == null ? "" : text(seed), seed != null)
        .item("clause", id);
  }

  private static String text(Operand operand) {
    return String.valueOf(operand.literal() == null ? operand.parameter() : operand.literal());
  }
}
