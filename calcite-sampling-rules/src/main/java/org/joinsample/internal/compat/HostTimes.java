package org.joinsample.internal.compat;

import static java.util.Objects.requireNonNull;

import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.RelOptTableImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.impl.ViewTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.functions.HasFineTimes;
import org.joinsample.internal.functions.TimeTypes;

/**
 * Calcite gives a table that declares TIMESTAMP(6) the type TIMESTAMP(3), so adapters declare any
 * precision and supply milliseconds. Under our type system their columns must keep that type.
 */
final class HostTimes {
  private HostTimes() {}

  static RelOptTable inMilliseconds(RelOptTableImpl table, RelDataTypeFactory types) {
    boolean ours =
        table.unwrap(ViewTable.class) != null || table.unwrap(HasFineTimes.class) != null;
    return ours || !TimeTypes.hasFinePart(table.getRowType(), types)
        ? table
        : table.copy(coarse(table.getRowType(), types));
  }

  private static RelDataType coarse(RelDataType type, RelDataTypeFactory types) {
    RelDataType result;
    if (!TimeTypes.hasFinePart(type, types)) {
      return type;
    } else if (type.isStruct()) {
      result =
          types.createStructType(
              type.getStructKind(),
              type.getFieldList().stream().map(field -> coarse(field.getType(), types)).toList(),
              type.getFieldNames());
    } else if (type.getKeyType() != null) {
      result =
          types.createMapType(
              coarse(type.getKeyType(), types), coarse(requireNonNull(type.getValueType()), types));
    } else if (type.getComponentType() != null) {
      RelDataType element = coarse(type.getComponentType(), types);
      result =
          SqlTypeUtil.isArray(type)
              ? types.createArrayType(element, -1)
              : types.createMultisetType(element, -1);
    } else {
      result = TimeTypes.withDigits(type, TimeTypes.MILLIS, types);
    }
    return types.enforceTypeWithNullability(result, type.isNullable());
  }
}
