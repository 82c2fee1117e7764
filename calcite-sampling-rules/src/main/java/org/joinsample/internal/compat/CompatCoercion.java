package org.joinsample.internal.compat;

import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.implicit.TypeCoercionImpl;
import org.joinsample.internal.functions.Conversions;
import org.jspecify.annotations.Nullable;

/** Calcite compares an exact number with a REAL as a REAL, so that 16777217 equals 16777216. */
public final class CompatCoercion extends TypeCoercionImpl {
  /** Creates the rules for one validator. */
  public CompatCoercion(RelDataTypeFactory types, SqlValidator validator) {
    super(types, validator);
  }

  @Override
  public @Nullable RelDataType commonTypeForBinaryComparison(
      @Nullable RelDataType a, @Nullable RelDataType b) {
    RelDataType common = super.commonTypeForBinaryComparison(a, b);
    return common != null
            && a != null
            && b != null
            && Conversions.isNumber(a)
            && Conversions.isNumber(b)
        ? factory.leastRestrictive(List.of(a, b))
        : common;
  }
}
