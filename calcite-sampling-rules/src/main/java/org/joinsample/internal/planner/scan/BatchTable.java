package org.joinsample.internal.planner.scan;

import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.util.ImmutableBitSet;
import org.joinsample.internal.columnar.BatchSource;

/** A table whose key columns can be read alone, and whose rows have positions. */
public interface BatchTable {
  /**
   * Returns the table's rows as they are now, or fails if its columns are no longer as planned.
   * Parts that the filter rules out are left out, and the other rows keep their order.
   */
  BatchSource open(RelDataType plannedType, PartFilter filter);

  /** Returns the columns whose one value in each part is known without reading the part. */
  ImmutableBitSet partitionColumns();

  /** Returns about how many rows there are, without reading them. */
  double estimatedRows();
}
