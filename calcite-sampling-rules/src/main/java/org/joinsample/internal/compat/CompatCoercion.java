package org.joinsample.internal.compat;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql.validate.SqlValidatorTable;
import org.apache.calcite.sql.validate.implicit.TypeCoercionImpl;
import org.joinsample.internal.functions.Conversions;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.jspecify.annotations.Nullable;

/**
 * Calcite compares an exact number with a REAL as a REAL, so that 16777217 equals 16777216. It also
 * casts a text column that is compared with another type, and does not say so if that fails.
 */
public final class CompatCoercion extends TypeCoercionImpl {
  private final Set<String> advice = new LinkedHashSet<>();

  /** Creates the rules for one validator. */
  public CompatCoercion(RelDataTypeFactory types, SqlValidator validator) {
    super(types, validator);
  }

  /** Returns a sentence for each comparison so far that casts a text column. */
  public Set<String> advice() {
    return advice;
  }

  /** A database casts a decimal that it stores. Calcite's own cast would be to 19 digits. */
  @Override
  public boolean querySourceCoercion(
      @Nullable SqlValidatorScope scope, RelDataType source, RelDataType target, SqlNode query) {
    SqlValidatorNamespace changed = validator.getNamespace(query);
    SqlValidatorTable table = changed == null ? null : changed.getTable();
    if (table == null || table.unwrap(JdbcTable.class) == null) {
      return super.querySourceCoercion(scope, source, target, query);
    }
    RelDataTypeFactory.Builder stored = factory.builder();
    for (RelDataTypeField column : target.getFieldList()) {
      RelDataType given = source.getFieldList().get(column.getIndex()).getType();
      boolean theirs = SqlTypeUtil.isDecimal(column.getType()) && SqlTypeUtil.isNumeric(given);
      stored.add(column.getName(), theirs ? given : column.getType());
    }
    return super.querySourceCoercion(scope, source, stored.build(), query);
  }

  @Override
  public boolean binaryComparisonCoercion(SqlCallBinding binding) {
    if (binding.getOperandCount() == 2) {
      noteComparison(binding.getCall().getOperandList(), binding.getScope());
    }
    return super.binaryComparisonCoercion(binding);
  }

  void noteComparison(List<SqlNode> sides, SqlValidatorScope scope) {
    if (!sides.stream().allMatch(SqlIdentifier.class::isInstance)) {
      return;
    }
    for (int side = 0; side < 2; side++) {
      SqlNode other = sides.get(1 - side);
      RelDataType type = validator.deriveType(scope, other);
      if (!SqlTypeUtil.isCharacter(type)
          && SqlTypeUtil.isCharacter(validator.deriveType(scope, sides.get(side)))) {
        advice.add(
            "The query compares %s (VARCHAR) with %s (%s); to compare them as text, write CAST(%s AS VARCHAR)."
                .formatted(sides.get(side), other, type.getSqlTypeName(), other));
      }
    }
  }

  @Override
  public @Nullable RelDataType commonTypeForBinaryComparison(
      @Nullable RelDataType a, @Nullable RelDataType b) {
    RelDataType common = super.commonTypeForBinaryComparison(a, b);
    if (a == null || b == null) {
      return common;
    } else if (PostgresTypeSystem.hasFineTimes(factory)
        && TimeTypes.common(List.of(a, b), factory) != null) {
      return TimeTypes.common(List.of(a, b), factory);
    } else if (common != null
        && TimeTypes.hasClock(common.getSqlTypeName())
        && PostgresTypeSystem.hasFineTimes(factory)) {
      // A text may be finer than the time that it is compared with.
      int ofText = SqlTypeUtil.isCharacter(a) || SqlTypeUtil.isCharacter(b) ? TimeTypes.MICROS : 0;
      return TimeTypes.withDigits(
          common, Math.max(ofText, TimeTypes.mostDigits(List.of(a, b))), factory);
    }
    boolean widens =
        (Conversions.isNumber(a) && Conversions.isNumber(b))
            || (TimeTypes.isSpan(a) && TimeTypes.isSpan(b));
    return common != null && widens ? factory.leastRestrictive(List.of(a, b)) : common;
  }
}
