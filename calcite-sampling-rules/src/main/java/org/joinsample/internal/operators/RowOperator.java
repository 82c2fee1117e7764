package org.joinsample.internal.operators;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;

/**
 * A node that runs a {@link RowOperation}. No stock rule knows it, so nothing moves through it. Its
 * arguments are expressions over an outer query's row.
 */
public abstract class RowOperator extends AbstractRelNode {
  final RowOperation operation;
  final List<RexNode> arguments;
  private final List<RelNode> inputs;

  RowOperator(
      Convention convention,
      List<RelNode> inputs,
      RelDataType rowType,
      RowOperation operation,
      List<RexNode> arguments) {
    super(inputs.get(0).getCluster(), inputs.get(0).getCluster().traitSetOf(convention));
    this.inputs = new ArrayList<>(inputs);
    this.rowType = rowType;
    this.operation = operation;
    this.arguments = arguments;
  }

  abstract RowOperator with(List<RelNode> newInputs, List<RexNode> newArguments);

  /** Returns what this node does. */
  public RowOperation operation() {
    return operation;
  }

  @Override
  public List<RelNode> getInputs() {
    return List.copyOf(inputs);
  }

  @Override
  public void replaceInput(int ordinal, RelNode input) {
    inputs.set(ordinal, input);
    recomputeDigest();
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> newInputs) {
    return with(newInputs, arguments);
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    List<RexNode> visited = shuttle.apply(arguments);
    return visited.equals(arguments) ? this : with(inputs, visited);
  }

  @Override
  public double estimateRowCount(RelMetadataQuery mq) {
    return mq.getRowCount(inputs.get(0));
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    inputs.forEach(input -> writer.input("input#" + inputs.indexOf(input), input));
    return writer
        .item("operation", operation.toString())
        .itemIf("arguments", arguments, !arguments.isEmpty());
  }
}
