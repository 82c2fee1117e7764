package org.joinsample.internal.functions;

import java.math.RoundingMode;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.values.NumberCasts;
import org.jspecify.annotations.Nullable;

/**
 * The types of results, as PostgreSQL has them: sums widen, means keep their fractions, and a
 * decimal has as many digits as it needs.
 *
 * <p>Calcite has no decimal without a scale. Here that type, NUMERIC, is the one DECIMAL with the
 * most digits on both sides of the point. Its values keep a scale of their own.
 */
public final class PostgresTypeSystem extends RelDataTypeSystemImpl {
  /** The types for a host that runs the plans, and so expects Calcite's milliseconds. */
  public static final PostgresTypeSystem INSTANCE = new PostgresTypeSystem(false, ZoneOffset.UTC);

  /** The digits of the widest decimal that Parquet, DuckDB and Spark have. */
  public static final int COMMON_DIGITS = 38;

  private static final int INTERVAL_DIGITS = 9;

  /** The digits of the greatest number of rows. */
  private static final int COUNT_DIGITS = 19;

  private final boolean fineTimes;
  private final ZoneId zone;

  private PostgresTypeSystem(boolean fineTimes, ZoneId zone) {
    this.fineTimes = fineTimes;
    this.zone = zone;
  }

  /** Returns the types of a connection, whose times have up to nine digits of a second. */
  public static PostgresTypeSystem forConnection(ZoneId zone) {
    return new PostgresTypeSystem(true, zone);
  }

  /** Returns the zone whose clocks relate a timestamp without a zone to one that has one. */
  public static ZoneId zone(RelDataTypeFactory types) {
    return types.getTypeSystem() instanceof PostgresTypeSystem ours ? ours.zone : ZoneOffset.UTC;
  }

  /** Returns whether a factory has times that are finer than milliseconds. */
  public static boolean hasFineTimes(RelDataTypeFactory types) {
    return types.getTypeSystem() instanceof PostgresTypeSystem ours && ours.fineTimes;
  }

  /** Returns whether a factory's types are ours, and not a host's. */
  public static boolean isUsedBy(RelDataTypeFactory types) {
    return types.getTypeSystem() instanceof PostgresTypeSystem;
  }

  /** Returns whether a type is a decimal whose values keep a scale of their own. */
  public static boolean isNumeric(RelDataType type) {
    return SqlTypeUtil.isDecimal(type)
        && (type.getScale() == NumberCasts.MAX_DIGITS || type.getPrecision() <= 0);
  }

  /** Returns NUMERIC. */
  public static RelDataType numeric(RelDataTypeFactory types) {
    return isUsedBy(types)
        ? types.createSqlType(
            SqlTypeName.DECIMAL, 2 * NumberCasts.MAX_DIGITS, NumberCasts.MAX_DIGITS)
        : SqlTypeUtil.getMaxPrecisionScaleDecimal(types);
  }

  /** Returns the decimal with so many digits on either side of its point, or else NUMERIC. */
  public static RelDataType decimal(RelDataTypeFactory types, int wholeDigits, int scale) {
    return wholeDigits >= NumberCasts.MAX_DIGITS || scale >= NumberCasts.MAX_DIGITS
        ? numeric(types)
        : types.createSqlType(SqlTypeName.DECIMAL, Math.max(1, wholeDigits + scale), scale);
  }

  /** Returns the digits before the point of an integer or a decimal type. */
  public static int wholeDigits(RelDataType type) {
    return isNumeric(type)
        ? NumberCasts.MAX_DIGITS
        : SqlTypeUtil.isDecimal(type)
            ? type.getPrecision() - type.getScale()
            : INSTANCE.getDefaultPrecision(type.getSqlTypeName());
  }

  /** Returns the digits after the point of an integer or a decimal type. */
  public static int scale(RelDataType type) {
    return isNumeric(type)
        ? NumberCasts.MAX_DIGITS
        : SqlTypeUtil.isDecimal(type) ? type.getScale() : 0;
  }

  @Override
  public int getMaxPrecision(SqlTypeName type) {
    if (fineTimes && TimeTypes.hasClock(type)) {
      return FineTime.MAX_DIGITS;
    }
    return type == SqlTypeName.DECIMAL ? 2 * NumberCasts.MAX_DIGITS : super.getMaxPrecision(type);
  }

  @Override
  public int getMaxScale(SqlTypeName type) {
    return type == SqlTypeName.DECIMAL ? NumberCasts.MAX_DIGITS : super.getMaxScale(type);
  }

  @Override
  public int getDefaultPrecision(SqlTypeName type) {
    if (SqlTypeName.INTERVAL_TYPES.contains(type)) {
      return INTERVAL_DIGITS;
    }
    return super.getDefaultPrecision(type);
  }

  @Override
  public RoundingMode roundingMode() {
    return RoundingMode.HALF_UP;
  }

  @Override
  public boolean shouldConvertRaggedUnionTypesToVarying() {
    return true;
  }

  @Override
  public RelDataType deriveSumType(RelDataTypeFactory types, RelDataType argument) {
    SqlTypeName name = argument.getSqlTypeName();
    RelDataType sum = argument;
    if (SqlTypeUtil.isApproximateNumeric(argument)) {
      sum = types.createSqlType(SqlTypeName.DOUBLE);
    } else if (name == SqlTypeName.BIGINT || name == SqlTypeName.DECIMAL) {
      int digits = Math.max(wholeDigits(argument) + COUNT_DIGITS, COMMON_DIGITS - scale(argument));
      sum = decimal(types, digits, scale(argument));
    } else if (SqlTypeName.INT_TYPES.contains(name)) {
      sum = types.createSqlType(SqlTypeName.BIGINT);
    }
    return types.createTypeWithNullability(sum, argument.isNullable());
  }

  /** This is the type of variances and deviations too, which are NULL for a single row. */
  @Override
  public RelDataType deriveAvgAggType(RelDataTypeFactory types, RelDataType argument) {
    return types.createTypeWithNullability(
        SqlTypeUtil.isExactNumeric(argument)
            ? numeric(types)
            : types.createSqlType(SqlTypeName.DOUBLE),
        true);
  }

  @Override
  public RelDataType deriveCovarType(RelDataTypeFactory types, RelDataType y, RelDataType x) {
    return types.createTypeWithNullability(types.createSqlType(SqlTypeName.DOUBLE), true);
  }

  @Override
  public @Nullable RelDataType deriveDecimalPlusType(
      RelDataTypeFactory types, RelDataType a, RelDataType b) {
    return areDecimal(a, b)
        ? decimal(types, Math.max(wholeDigits(a), wholeDigits(b)) + 1, Math.max(scale(a), scale(b)))
        : null;
  }

  @Override
  public @Nullable RelDataType deriveDecimalMultiplyType(
      RelDataTypeFactory types, RelDataType a, RelDataType b) {
    return areDecimal(a, b)
        ? decimal(types, wholeDigits(a) + wholeDigits(b), scale(a) + scale(b))
        : null;
  }

  @Override
  public @Nullable RelDataType deriveDecimalDivideType(
      RelDataTypeFactory types, RelDataType a, RelDataType b) {
    return areDecimal(a, b) ? numeric(types) : null;
  }

  @Override
  public @Nullable RelDataType deriveDecimalModType(
      RelDataTypeFactory types, RelDataType a, RelDataType b) {
    return areDecimal(a, b)
        ? decimal(types, Math.min(wholeDigits(a), wholeDigits(b)), Math.max(scale(a), scale(b)))
        : null;
  }

  private static boolean areDecimal(RelDataType a, RelDataType b) {
    return SqlTypeUtil.isExactNumeric(a)
        && SqlTypeUtil.isExactNumeric(b)
        && (SqlTypeUtil.isDecimal(a) || SqlTypeUtil.isDecimal(b));
  }
}
