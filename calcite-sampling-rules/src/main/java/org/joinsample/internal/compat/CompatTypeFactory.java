package org.joinsample.internal.compat;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Type;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.calcite.jdbc.JavaRecordType;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rel.type.RelRecordType;
import org.apache.calcite.sql.type.SqlTypeMappingRule;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.time.FineTime;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's type factory takes text to be Latin-1: it refuses other literals, and refuses to
 * compare text of two character sets. Here all text is Unicode. Adapters such as JDBC's make their
 * types with a default factory, so those are converted as they are copied in.
 *
 * <p>Under our type system, a DECIMAL without a precision is NUMERIC, where Calcite gives it no
 * fraction, and an integer beside a REAL is not cut to a REAL's seven digits. A time with more than
 * three digits of a second is a {@link FineTime}.
 */
public final class CompatTypeFactory extends JavaTypeFactoryImpl {
  /** Creates one. */
  public CompatTypeFactory(RelDataTypeSystem typeSystem) {
    super(typeSystem);
  }

  @Override
  public Charset getDefaultCharset() {
    return StandardCharsets.UTF_8;
  }

  @Override
  public RelDataType createSqlType(SqlTypeName name) {
    return name == SqlTypeName.DECIMAL && PostgresTypeSystem.isUsedBy(this)
        ? PostgresTypeSystem.numeric(this)
        : super.createSqlType(name);
  }

  @Override
  public @Nullable RelDataType leastRestrictive(List<RelDataType> types, SqlTypeMappingRule rule) {
    RelDataType moment =
        PostgresTypeSystem.hasFineTimes(this) ? TimeTypes.common(types, this) : null;
    RelDataType common = moment == null ? super.leastRestrictive(types, rule) : moment;
    if (common == null || !PostgresTypeSystem.isUsedBy(this)) {
      return common;
    } else if ((TimeTypes.isSpan(common) || TimeTypes.hasClock(common.getSqlTypeName()))
        && types.stream().anyMatch(type -> TimeTypes.isFine(type, this))) {
      return TimeTypes.withDigits(common, TimeTypes.mostDigits(types), this);
    } else if (common.getSqlTypeName() == SqlTypeName.REAL
        && types.stream().anyMatch(SqlTypeUtil::isExactNumeric)) {
      return createTypeWithNullability(createSqlType(SqlTypeName.DOUBLE), common.isNullable());
    } else if (SqlTypeUtil.isDecimal(common)
        && types.stream().anyMatch(PostgresTypeSystem::isNumeric)) {
      return createTypeWithNullability(PostgresTypeSystem.numeric(this), common.isNullable());
    }
    return common;
  }

  @Override
  public Type getJavaClass(RelDataType type) {
    return TimeTypes.isFine(type, this) ? FineTime.class : super.getJavaClass(type);
  }

  @Override
  public RelDataType copyType(RelDataType type) {
    if (type instanceof RelRecordType && !(type instanceof JavaRecordType) && hasLatinText(type)) {
      List<RelDataType> fields =
          type.getFieldList().stream().map(field -> copyType(field.getType())).toList();
      return enforceTypeWithNullability(
          createStructType(type.getStructKind(), fields, type.getFieldNames()), type.isNullable());
    }
    return !type.isStruct() && hasLatinText(type)
        ? createTypeWithCharsetAndCollation(
            type, StandardCharsets.UTF_8, requireNonNull(type.getCollation()))
        : super.copyType(type);
  }

  private static boolean hasLatinText(RelDataType type) {
    return type.isStruct()
        ? type.getFieldList().stream().anyMatch(field -> hasLatinText(field.getType()))
        : StandardCharsets.ISO_8859_1.equals(type.getCharset());
  }
}
