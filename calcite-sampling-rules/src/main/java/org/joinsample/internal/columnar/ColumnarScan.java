package org.joinsample.internal.columnar;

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
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.BuiltInMethod;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.ImmutableIntList;

/** Scans some columns of a {@link ColumnarTable}. A sample above it reads the table itself. */
public final class ColumnarScan extends TableScan implements EnumerableRel {
  private static final Method ROWS =
      Types.lookupMethod(ColumnarRows.class, "of", Supplier.class, int[].class, DataContext.class);

  private final ImmutableIntList columns;

  private ColumnarScan(
      RelOptCluster cluster, RelTraitSet traits, RelOptTable table, ImmutableIntList columns) {
    super(cluster, traits, List.of(), table);
    this.columns = columns;
  }

  static ColumnarScan create(RelOptCluster cluster, RelOptTable table) {
    return new ColumnarScan(
        cluster,
        cluster.traitSetOf(EnumerableConvention.INSTANCE),
        table,
        ImmutableIntList.identity(table.getRowType().getFieldCount()));
  }

  /** Returns what opens the table in each execution. Those of one table are equal. */
  public Supplier<ColumnSource> opener() {
    return new Opener(columnarTable(), table.getRowType());
  }

  private record Opener(ColumnarTable table, RelDataType rowType)
      implements Supplier<ColumnSource> {
    @Override
    public ColumnSource get() {
      return table.open(rowType);
    }
  }

  private ColumnarTable columnarTable() {
    return table.unwrapOrThrow(ColumnarTable.class);
  }

  /** Returns the table's column for each field. */
  public ImmutableIntList columns() {
    return columns;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new ColumnarScan(getCluster(), traits, table, columns);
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
    return new ColumnarScan(getCluster(), traitSet, table, ImmutableIntList.of(kept));
  }

  @Override
  public double estimateRowCount(RelMetadataQuery mq) {
    return columnarTable().estimatedRows();
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("columns", getRowType().getFieldNames());
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    PhysType type =
        PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), JavaRowFormat.ARRAY);
    Expression rows =
        Expressions.call(
            ROWS,
            implementor.stash(opener(), Supplier.class),
            Expressions.constant(columns.toIntArray()),
            DataContext.ROOT);
    if (type.getFormat() == JavaRowFormat.SCALAR) {
      rows = Expressions.call(BuiltInMethod.SLICE0.method, rows);
    }
    return implementor.result(type, Blocks.toBlock(rows));
  }
}
