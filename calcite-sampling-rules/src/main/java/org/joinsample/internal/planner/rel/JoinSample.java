package org.joinsample.internal.planner.rel;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelVisitor;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/**
 * A sample of a join. Its rows are the join's, followed by two hidden columns: the weight, and the
 * row's place in the sample's design.
 */
public abstract class JoinSample extends AbstractRelNode {
  /** The number of hidden columns. */
  public static final int HIDDEN_COLUMNS = 2;

  private static final double UNKNOWN_SIZE = 1000;

  private final SampleClause clause;
  private List<RelNode> inputs;

  protected JoinSample(
      RelTraitSet traits, List<RelNode> inputs, SampleClause clause, RelDataType rowType) {
    super(inputs.get(0).getCluster(), traits);
    this.inputs = List.copyOf(inputs);
    this.clause = clause;
    this.rowType = rowType;
  }

  /** Returns the type of a sample whose visible columns are these. */
  public static RelDataType rowType(RelOptCluster cluster, List<RelDataTypeField> fields) {
    return cluster
        .getTypeFactory()
        .builder()
        .addAll(fields)
        .add("$weight", SqlTypeName.DOUBLE)
        .add("$design", SqlTypeName.ANY)
        .uniquify()
        .build();
  }

  /** Returns the clause. */
  public SampleClause clause() {
    return clause;
  }

  /** Returns the number of columns before the hidden ones, which is also the weight's index. */
  public int visibleColumns() {
    return getRowType().getFieldCount() - HIDDEN_COLUMNS;
  }

  @Override
  public List<RelNode> getInputs() {
    return inputs;
  }

  @Override
  public void replaceInput(int ordinal, RelNode input) {
    List<RelNode> replaced = new ArrayList<>(inputs);
    replaced.set(ordinal, input);
    inputs = List.copyOf(replaced);
    recomputeDigest();
  }

  @Override
  public void childrenAccept(RelVisitor visitor) {
    for (int i = 0; i < inputs.size(); i++) {
      visitor.visit(inputs.get(i), i, this);
    }
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    for (int i = 0; i < inputs.size(); i++) {
      writer.input("input#" + i, inputs.get(i));
    }
    String algorithm = algorithm();
    return clause.explain(writer.itemIf("algorithm", algorithm, algorithm != null));
  }

  /** Returns a physical node's algorithm, for EXPLAIN. */
  protected @Nullable String algorithm() {
    return null;
  }

  /** Estimates the number of rows in the unsampled join. */
  protected double estimateJoinSize(RelMetadataQuery mq) {
    return mq.getRowCount(inputs.get(0));
  }

  @Override
  public double estimateRowCount(RelMetadataQuery mq) {
    BigDecimal literal = clause.size().literal();
    if (literal == null) {
      return UNKNOWN_SIZE;
    }
    double size = literal.doubleValue();
    double inputRows = inputs.stream().mapToDouble(mq::getRowCount).sum();
    return switch (clause.spec().unit()) {
      case ROWS -> size;
      case PERCENT -> estimateJoinSize(mq) * size / 100;
      case INPUT_ROWS ->
          estimateJoinSize(mq) * Math.pow(Math.min(1, size / inputRows), inputs.size());
    };
  }
}
