package org.joinsample.internal.planner.scan;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.apache.calcite.interpreter.Bindables;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.util.ImmutableBitSet;
import org.joinsample.columnar.ColumnarTable;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.columnar.BatchSource;
import org.joinsample.internal.planner.graph.KeyTypes;

/** Lets a sample read a host's {@link ColumnarTable} as it reads a file. */
public record HostColumns(ColumnarTable table, List<KeyType> types, double estimatedRows)
    implements BatchTable {
  /**
   * Returns a sample's input with a columnar scan, if it only filters and projects a host's
   * columnar table.
   */
  public static RelNode scanning(RelNode input) {
    RelNode node = input.stripped();
    if (node instanceof Project || node instanceof Filter) {
      return node.copy(node.getTraitSet(), List.of(scanning(node.getInput(0))));
    }
    ColumnarTable table =
        node instanceof TableScan scan
                && scan.getRowType().equals(scan.getTable().getRowType())
                && !(node instanceof Bindables.BindableTableScan)
            ? scan.getTable().unwrap(ColumnarTable.class)
            : null;
    if (table == null) {
      return input;
    }
    RelOptTable named = requireNonNull(node.getTable());
    List<KeyType> types =
        node.getRowType().getFieldList().stream()
            .map(field -> KeyTypes.verbatim(field.getType(), node.getCluster().getTypeFactory()))
            .toList();
    return ColumnarScan.create(
        node.getCluster(), named, new HostColumns(table, types, named.getRowCount()));
  }

  /** Returns whether a node is such a scan. */
  public static boolean isScan(RelNode node) {
    return node instanceof ColumnarScan scan && scan.opener().table() instanceof HostColumns;
  }

  @Override
  public BatchSource open(RelDataType plannedType, PartFilter filter) {
    return new HostSource(table.open(), types);
  }

  @Override
  public ImmutableBitSet partitionColumns() {
    return ImmutableBitSet.of();
  }
}
