package org.joinsample.internal.planner.scan;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysType;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.linq4j.tree.Blocks;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.BuiltInMethod;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.ImmutableIntList;
import org.joinsample.internal.columnar.BatchSource;
import org.jspecify.annotations.Nullable;

/** Scans some columns of a {@link BatchTable}. A sample above it reads the table itself. */
public final class ColumnarScan extends TableScan implements EnumerableRel {
  private static final Method ROWS =
      Types.lookupMethod(ColumnarRows.class, "of", Supplier.class, int[].class, DataContext.class);

  private static final Method BIND = Types.lookupMethod(Opener.class, "within", DataContext.class);

  private final BatchTable batches;
  private final ImmutableIntList columns;
  private final PartFilter parts;

  private ColumnarScan(
      RelOptCluster cluster,
      RelTraitSet traits,
      RelOptTable table,
      BatchTable batches,
      ImmutableIntList columns,
      PartFilter parts) {
    super(cluster, traits, List.of(), table);
    this.batches = batches;
    this.columns = columns;
    this.parts = parts;
  }

  /** Creates a scan of all columns. */
  public static ColumnarScan create(RelOptCluster cluster, RelOptTable table, BatchTable batches) {
    return new ColumnarScan(
        cluster,
        cluster.traitSetOf(EnumerableConvention.INSTANCE),
        table,
        batches,
        ImmutableIntList.identity(table.getRowType().getFieldCount()),
        PartFilter.NONE);
  }

  /** Returns what opens the table in each execution. Those of one table and filter are equal. */
  public Opener opener() {
    return new Opener(batches, table.getRowType(), parts);
  }

  /** Opens the parts of a table that a filter leaves. */
  public record Opener(BatchTable table, RelDataType rowType, PartFilter parts)
      implements Supplier<BatchSource> {
    /** Returns an opener that also rules parts out by an execution's parameters. */
    public Opener within(DataContext execution) {
      return new Opener(table, rowType, parts.within(execution));
    }

    @Override
    public BatchSource get() {
      return table.open(rowType, parts);
    }
  }

  /** Returns whether the table has parts to rule out, and none are ruled out yet. */
  public boolean canPrune() {
    return parts.isEmpty() && !batches.partitionColumns().isEmpty();
  }

  /** Returns a scan of the parts that may hold rows for a condition on this scan's fields. */
  public ColumnarScan prune(RexNode condition) {
    RexShuttle toTable =
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef ref) {
            return new RexInputRef(columns.getInt(ref.getIndex()), ref.getType());
          }
        };
    PartFilter filter =
        PartFilter.of(
            condition.accept(toTable),
            batches.partitionColumns(),
            table.getRowType(),
            getCluster().getRexBuilder());
    return new ColumnarScan(getCluster(), traitSet, table, batches, columns, filter);
  }

  @Override
  public void register(RelOptPlanner planner) {
    planner.addRule(PrunePartsRule.INSTANCE);
  }

  /** Calcite registers a plan twice if it is just this scan, and asserts that it does not. */
  @Override
  public RelNode onRegister(RelOptPlanner planner) {
    return copy(traitSet, List.of());
  }

  /** Only the cost shows pruning. The row count does not, so the plan above stays the same. */
  @Override
  public @Nullable RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery mq) {
    RelOptCost cost = super.computeSelfCost(planner, mq);
    return cost == null || parts.isEmpty() ? cost : cost.multiplyBy(0.5);
  }

  /** Returns the table's column for each field. */
  public ImmutableIntList columns() {
    return columns;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new ColumnarScan(getCluster(), traits, table, batches, columns, parts);
  }

  @Override
  public RelDataType deriveRowType() {
    RelDataTypeFactory.Builder type = getCluster().getTypeFactory().builder();
    columns.forEachInt(column -> type.add(table.getRowType().getFieldList().get(column)));
    return type.build();
  }

  @Override
  public RelNode project(ImmutableBitSet used, Set<RelDataTypeField> extra, RelBuilder builder) {
    if (used.isEmpty() || !extra.isEmpty()) {
      return super.project(used, extra, builder);
    }
    int[] kept = Arrays.stream(used.toArray()).map(columns::getInt).toArray();
    return new ColumnarScan(
        getCluster(), traitSet, table, batches, ImmutableIntList.of(kept), parts);
  }

  @Override
  public double estimateRowCount(RelMetadataQuery mq) {
    return batches.estimatedRows();
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer)
        .item("columns", getRowType().getFieldNames())
        .itemIf("parts", parts, !parts.isEmpty());
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    PhysType type =
        PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), JavaRowFormat.ARRAY);
    Expression rows =
        Expressions.call(
            ROWS,
            Expressions.call(implementor.stash(opener(), Opener.class), BIND, DataContext.ROOT),
            Expressions.constant(columns.toIntArray()),
            DataContext.ROOT);
    if (type.getFormat() == JavaRowFormat.SCALAR) {
      rows = Expressions.call(BuiltInMethod.SLICE0.method, rows);
    }
    return implementor.result(type, Blocks.toBlock(rows));
  }
}
