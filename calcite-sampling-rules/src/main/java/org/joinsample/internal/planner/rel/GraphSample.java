package org.joinsample.internal.planner.rel;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexShuttle;
import org.joinsample.SampleMethod;
import org.joinsample.internal.algorithm.graph.Edge;

/**
 * A sample fused with its join, which is never run. Each input has its key columns first, and then
 * the columns that it adds to the result.
 */
public abstract class GraphSample extends JoinSample {
  /** The share of pairs that Calcite, too, takes a comparison to keep. */
  private static final double COMPARISON_SELECTIVITY = 0.5;

  private final JoinShape shape;
  private final List<InputInfo> infos;

  /** All that a node is, apart from its traits and inputs. */
  public record Parts(
      SampleClause clause, JoinShape shape, List<InputInfo> infos, RelDataType rowType) {}

  protected GraphSample(RelTraitSet traits, List<RelNode> inputs, Parts parts) {
    super(traits, inputs, parts.clause(), parts.rowType());
    this.shape = parts.shape();
    this.infos = List.copyOf(parts.infos());
  }

  /** Returns the join. */
  public JoinShape shape() {
    return shape;
  }

  /** Returns what is known about each input. */
  public List<InputInfo> infos() {
    return infos;
  }

  /** Returns this node's parts. */
  public Parts parts() {
    return new Parts(clause(), shape, infos, getRowType());
  }

  /** Creates a node of the same class. */
  protected abstract GraphSample copy(RelTraitSet traits, List<RelNode> inputs, Parts parts);

  @Override
  public final RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return copy(traits, inputs, parts());
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    JoinShape visited = shape.accept(shuttle);
    return visited.equals(shape)
        ? this
        : copy(traitSet, getInputs(), new Parts(clause(), visited, infos, getRowType()));
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    boolean stratified =
        clause().spec().method() == SampleMethod.STRAT && shape.graph().isCountable();
    return super.explainTerms(writer)
        .item("keys", String.join(", ", shape.keysText()))
        .itemIf("strata", String.join(", ", shape.strataText()), stratified)
        .itemIf(
            "rejects by", String.join(", ", shape.residualsText()), !shape.graph().isCountable())
        .item("statistics", infos.stream().map(InputInfo::text).collect(Collectors.joining("; ")));
  }

  /**
   * Takes each equality to be on a key of the smaller input, unless the other's is known unique.
   */
  @Override
  protected double estimateJoinSize(RelMetadataQuery mq) {
    double[] rows = getInputs().stream().mapToDouble(mq::getRowCount).toArray();
    double size = Arrays.stream(rows).reduce(1, (a, b) -> a * b);
    for (Edge edge : shape.graph().edges()) {
      int left = edge.left().input();
      int right = edge.right().input();
      if (!edge.equalities().isEmpty()) {
        double distinct = Math.min(rows[left], rows[right]);
        distinct = infos.get(left).unique() ? rows[left] : distinct;
        size /= Math.max(distinct, infos.get(right).unique() ? rows[right] : 1);
      }
      size *= Math.pow(COMPARISON_SELECTIVITY, edge.comparisons().size());
    }
    return size;
  }
}
