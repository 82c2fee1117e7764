package org.joinsample.internal.functions;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.DateString;
import org.apache.calcite.util.TimeString;
import org.apache.calcite.util.TimestampString;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.time.TimeText;
import org.joinsample.internal.values.NumberCasts;
import org.jspecify.annotations.Nullable;

/**
 * The types of times and intervals, and their literals. A type with more than three digits of a
 * second is fine, and holds a {@link FineTime}; but not under a host's type system.
 */
public final class TimeTypes {
  /** The digits of a second that Calcite holds. */
  public static final int MILLIS = SqlTypeName.MAX_DATETIME_PRECISION;

  /** The digits of a second that PostgreSQL and DuckDB hold. */
  public static final int MICROS = 6;

  private TimeTypes() {}

  /** Returns whether a type is TIME, TIMESTAMP or TIMESTAMP WITH LOCAL TIME ZONE. */
  public static boolean hasClock(SqlTypeName name) {
    return name == SqlTypeName.TIME || name == SqlTypeName.TIMESTAMP || isZoned(name);
  }

  /** Returns whether a type is TIMESTAMP WITH LOCAL TIME ZONE. */
  public static boolean isZoned(SqlTypeName name) {
    return name == SqlTypeName.TIMESTAMP_WITH_LOCAL_TIME_ZONE;
  }

  /** Returns whether a type is DATE, or a timestamp with or without a zone. */
  public static boolean hasDay(SqlTypeName name) {
    return name == SqlTypeName.DATE || name == SqlTypeName.TIMESTAMP || isZoned(name);
  }

  /** Returns whether a type is an interval of days or less. */
  public static boolean isSpan(RelDataType type) {
    return type.getSqlTypeName().getFamily() == SqlTypeFamily.INTERVAL_DAY_TIME;
  }

  /** Returns whether a type's values are of the class {@link FineTime}. */
  public static boolean isFine(RelDataType type, RelDataTypeFactory types) {
    return digits(type) > MILLIS && PostgresTypeSystem.hasFineTimes(types);
  }

  /** Returns whether a type is fine, or is an array, a map or a row with such a part. */
  public static boolean hasFinePart(RelDataType type, RelDataTypeFactory types) {
    if (type.isStruct()) {
      return type.getFieldList().stream().anyMatch(field -> hasFinePart(field.getType(), types));
    }
    return isFine(type, types)
        || Stream.of(type.getComponentType(), type.getKeyType(), type.getValueType())
            .anyMatch(part -> part != null && hasFinePart(part, types));
  }

  /** Returns the digits of a second that a type's values hold: three, unless it is fine. */
  public static int heldDigits(RelDataType type, RelDataTypeFactory types) {
    return isFine(type, types) ? digits(type) : Math.min(digits(type), MILLIS);
  }

  /** Returns the type to which dates and timestamps are cast to be compared, or null for others. */
  public static @Nullable RelDataType common(List<RelDataType> all, RelDataTypeFactory types) {
    List<SqlTypeName> names =
        all.stream()
            .map(RelDataType::getSqlTypeName)
            .filter(name -> name != SqlTypeName.NULL)
            .distinct()
            .toList();
    if (names.size() < 2 || !names.stream().allMatch(TimeTypes::hasDay)) {
      return null;
    }
    SqlTypeName name =
        names.stream().filter(TimeTypes::isZoned).findAny().orElse(SqlTypeName.TIMESTAMP);
    return types.createTypeWithNullability(
        types.createSqlType(name, mostDigits(all)), all.stream().anyMatch(RelDataType::isNullable));
  }

  /** Returns the most digits of a second among some types. */
  public static int mostDigits(List<RelDataType> all) {
    return all.stream().mapToInt(TimeTypes::digits).max().orElse(0);
  }

  /** Returns the digits of a second that a type declares. An interval that names none has three. */
  public static int digits(RelDataType type) {
    if (isSpan(type)) {
      return digits(requireNonNull(type.getIntervalQualifier()));
    }
    return hasClock(type.getSqlTypeName()) && !RelDataTypeFactoryImpl.isJavaType(type)
        ? type.getPrecision()
        : 0;
  }

  /** Returns the digits of a second in an interval with these units. */
  public static int digits(SqlIntervalQualifier units) {
    if (units.typeName().getEndUnit() != TimeUnit.SECOND) {
      return 0;
    }
    return units.useDefaultFractionalSecondPrecision()
        ? MILLIS
        : units.getFractionalSecondPrecisionPreservingDefault();
  }

  /** Returns the digits that a time written as text needs: 3, 6 or 9. */
  public static int digits(String text) {
    int point = text.indexOf('.');
    int needed = 0;
    for (int i = point + 1; point >= 0 && i < text.length(); i++) {
      if (!Character.isDigit(text.charAt(i))) {
        break;
      }
      needed = text.charAt(i) == '0' ? needed : i - point;
    }
    return needed <= MILLIS ? MILLIS : needed <= MICROS ? MICROS : FineTime.MAX_DIGITS;
  }

  /** Returns a time's or an interval's type with other digits of a second. */
  public static RelDataType withDigits(RelDataType type, int digits, RelDataTypeFactory types) {
    return types.createTypeWithNullability(
        isSpan(type)
            ? types.createSqlIntervalType(
                withDigits(requireNonNull(type.getIntervalQualifier()), digits))
            : types.createSqlType(type.getSqlTypeName(), digits),
        type.isNullable());
  }

  /** Returns an interval's units, carried on to seconds with so many digits. */
  public static SqlIntervalQualifier withDigits(SqlIntervalQualifier units, int digits) {
    return new SqlIntervalQualifier(
        units.typeName().getStartUnit(),
        units.getStartPrecisionPreservingDefault(),
        TimeUnit.SECOND,
        digits,
        SqlParserPos.ZERO);
  }

  /** Returns a literal date, time, timestamp or interval of days or less, which is not NULL. */
  public static FineTime valueOf(RexLiteral literal) {
    Object value = requireNonNull(literal.getValueAs(Comparable.class));
    if (value instanceof BigDecimal millis) {
      return FineTime.ofSeconds(millis.movePointLeft(MILLIS));
    }
    return value instanceof TimeString
        ? TimeText.parseTime(value.toString())
        : TimeText.parseTimestamp(value.toString(), literal.getTypeName()).local();
  }

  /** Returns a value as a literal, or null if it has none: Calcite writes the years 1 to 9999. */
  public static @Nullable RexLiteral literal(FineTime value, RelDataType type, RexBuilder builder) {
    if (isSpan(type)) {
      return builder.makeIntervalLiteral(
          millis(value), requireNonNull(type.getIntervalQualifier()));
    } else if (type.getSqlTypeName() == SqlTypeName.TIME) {
      return value.equals(value.timeOfDay())
          ? builder.makeTimeLiteral(new TimeString(value.timeText()), type.getPrecision())
          : null;
    } else if (value.compareTo(FineTime.of(LocalDateTime.of(1, 1, 1, 0, 0))) < 0
        || value.compareTo(FineTime.of(LocalDateTime.of(10_000, 1, 1, 0, 0))) >= 0) {
      return null;
    }
    return builder.makeLiteral(
        type.getSqlTypeName() == SqlTypeName.DATE
            ? new DateString(TimeText.date(value))
            : new TimestampString(value.timestampText()),
        type);
  }

  /** Returns the milliseconds of a value, with as much of a fraction as they have. */
  public static BigDecimal millis(FineTime value) {
    return NumberCasts.trimmed(value.toSeconds().movePointRight(MILLIS));
  }
}
