package org.joinsample.internal.compat;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.Primitive;
import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.functions.Conversions;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.time.FineTime;
import org.joinsample.internal.values.NumberCasts;
import org.joinsample.internal.values.TextFunctions;
import org.joinsample.internal.values.TimeArithmetic;
import org.joinsample.internal.values.TimeCasts;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's casts cut a fraction off, write 1.0 as {@code 1.0E0}, drop a timestamp's milliseconds
 * from its text, and keep the padding of a CHAR. These are PostgreSQL's.
 */
final class ExactCasts implements CallRewrite {
  @Override
  public @Nullable RexNode rewrite(RexCall call, RexBuilder builder) {
    if (call.isA(SqlKind.SAFE_CAST) && PostgresTypeSystem.isNumeric(call.getType())) {
      return JavaFunction.call(builder, call.getType(), NumberCasts.class, "trimmed", call);
    }
    if (call.isA(SqlKind.SAFE_CAST) && ofTime(call, builder)) {
      return castTime(call.getOperands().get(0), call.getType(), "tryCast", builder);
    }
    return call.isA(SqlKind.CAST) && call.operandCount() == 1
        ? cast(call.getOperands().get(0), call.getType(), builder)
        : null;
  }

  /** Returns a value in a type, as code that needs no further rewriting. */
  static RexNode to(RelDataType type, RexNode value, RexBuilder builder) {
    RelDataType wanted =
        builder.getTypeFactory().createTypeWithNullability(type, value.getType().isNullable());
    RexNode ours = wanted.equals(value.getType()) ? value : cast(value, wanted, builder);
    return ours == null ? builder.makeCast(wanted, value) : ours;
  }

  /** Returns whether a cast is among dates, times, intervals and text, and has our own code. */
  static boolean ofTime(RexCall cast, RexBuilder builder) {
    return cast.operandCount() == 1
        && ofTime(cast.getOperands().get(0).getType(), cast.getType(), builder.getTypeFactory());
  }

  private static boolean ofTime(RelDataType from, RelDataType to, RelDataTypeFactory types) {
    boolean fine = TimeTypes.isFine(from, types) || TimeTypes.isFine(to, types);
    SqlTypeName source = kind(from);
    SqlTypeName target = kind(to);
    if (TimeTypes.isSpan(from)) {
      return fine && (TimeTypes.isSpan(to) || target == SqlTypeName.VARCHAR);
    }
    // A host's own zone is known only to Calcite's code.
    boolean zoned = TimeTypes.isZoned(source) || TimeTypes.isZoned(target);
    return Stream.of(source, target)
            .allMatch(
                name ->
                    name == SqlTypeName.VARCHAR
                        || name == SqlTypeName.DATE
                        || TimeTypes.hasClock(name))
        && (source != target || fine)
        && !(source == SqlTypeName.TIME && TimeTypes.hasDay(target))
        && (!zoned || PostgresTypeSystem.hasFineTimes(types));
  }

  private static SqlTypeName kind(RelDataType type) {
    return SqlTypeUtil.isCharacter(type) ? SqlTypeName.VARCHAR : type.getSqlTypeName();
  }

  private static RexNode castTime(
      RexNode written, RelDataType to, String method, RexBuilder builder) {
    RelDataTypeFactory types = builder.getTypeFactory();
    // A field of a class such as java.sql.Date becomes a number by Calcite's cast.
    RexNode value =
        RelDataTypeFactoryImpl.isJavaType(written.getType())
                && SqlTypeUtil.isDatetime(written.getType())
            ? builder.makeAbstractCast(
                JavaTypeFactoryImpl.toSql(types, written.getType()), written, false)
            : written;
    RelDataType from = value.getType();
    List<RexNode> operands = List.of(value);
    if (SqlTypeUtil.isCharacter(to)) {
      RelDataType text =
          types.createTypeWithNullability(
              types.createSqlType(SqlTypeName.VARCHAR), to.isNullable());
      return builder.makeAbstractCast(
          to,
          TimeTypes.isSpan(from)
              ? JavaFunction.call(
                  builder, text, TimeArithmetic.class, "intervalText", operands, kind(from))
              : JavaFunction.call(
                  builder, text, TimeCasts.class, method, operands, castArguments(from, to, types)),
          false);
    } else if (TimeTypes.isSpan(to)) {
      RelDataType fine =
          TimeTypes.isFine(to, types) ? to : TimeTypes.withDigits(to, TimeTypes.MICROS, types);
      RexNode cut =
          JavaFunction.call(
              builder,
              fine,
              TimeArithmetic.class,
              "cut",
              operands,
              Math.max(TimeTypes.MILLIS, TimeTypes.digits(to)));
      return fine.equals(to)
          ? cut
          : JavaFunction.call(builder, to, TimeArithmetic.class, "millis", cut);
    }
    return JavaFunction.call(
        builder, to, TimeCasts.class, method, operands, castArguments(from, to, types));
  }

  private static Object[] castArguments(
      RelDataType from, RelDataType to, RelDataTypeFactory types) {
    return new Object[] {
      kind(from), kind(to), TimeTypes.heldDigits(to, types), PostgresTypeSystem.zone(types).getId()
    };
  }

  private static RexNode foldTime(RexLiteral literal, RelDataType to, RexBuilder builder) {
    RelDataTypeFactory types = builder.getTypeFactory();
    RelDataType from = literal.getType();
    RelDataType notNull = types.createTypeWithNullability(to, false);
    if (TimeTypes.isSpan(from)) {
      return TimeTypes.isSpan(to)
          ? FineTimes.constant(
              TimeTypes.valueOf(literal).cut(Math.max(TimeTypes.MILLIS, TimeTypes.digits(to))),
              notNull,
              builder)
          : castTime(literal, to, "cast", builder);
    }
    Object value =
        SqlTypeUtil.isCharacter(from)
            ? requireNonNull(literal.getValueAs(String.class))
            : TimeCasts.held(TimeTypes.valueOf(literal), kind(from), FineTime.MAX_DIGITS);
    Object result =
        TimeCasts.tryCast(
            value,
            kind(from),
            kind(to),
            TimeTypes.heldDigits(to, types),
            PostgresTypeSystem.zone(types).getId());
    RexNode folded =
        result == null
            ? null
            : result instanceof String
                ? literal(result, to, builder)
                : TimeTypes.literal(TimeCasts.valueOf(result, kind(to)), notNull, builder);
    return folded == null ? castTime(literal, to, "cast", builder) : folded;
  }

  private static @Nullable RexNode cast(RexNode value, RelDataType to, RexBuilder builder) {
    RelDataType from = value.getType();
    if (ofTime(from, to, builder.getTypeFactory())) {
      return SqlTypeUtil.equalSansNullability(from, to)
          ? null
          : castTime(value, to, "cast", builder);
    } else if (isConversion(from, to)) {
      boolean widens = SqlTypeUtil.isIntType(to) && RexUtil.isLosslessCast(from, to);
      return widens ? null : JavaFunction.convert(builder, to, value);
    }
    Method method = methodOf(from, to);
    if (method == null) {
      return null;
    } else if (!SqlTypeUtil.isCharacter(to)) {
      return JavaFunction.call(builder, to, method, List.of(value));
    }
    // Calcite's own cast then cuts or pads the text to its length.
    RelDataType text = CallRewrite.typeLike(value, SqlTypeName.VARCHAR, builder);
    return builder.makeAbstractCast(
        to, JavaFunction.call(builder, text, method, List.of(value)), false);
  }

  private static boolean isConversion(RelDataType from, RelDataType to) {
    return Conversions.isNumber(to)
        && (Conversions.isNumber(from) || SqlTypeUtil.isCharacter(from));
  }

  private static @Nullable Method methodOf(RelDataType from, RelDataType to) {
    if (SqlTypeUtil.isCharacter(to)) {
      return switch (from.getSqlTypeName()) {
        case DECIMAL -> Types.lookupMethod(NumberCasts.class, "decimalText", BigDecimal.class);
        case FLOAT, DOUBLE -> Types.lookupMethod(NumberCasts.class, "doubleText", double.class);
        case REAL -> Types.lookupMethod(NumberCasts.class, "realText", float.class);
        case BOOLEAN -> Types.lookupMethod(TextFunctions.class, "booleanText", boolean.class);

        case CHAR ->
            to.getSqlTypeName() == SqlTypeName.VARCHAR
                ? fromText(TextFunctions.class, "unpadded")
                : null;
        default -> null;
      };
    }
    return SqlTypeUtil.isCharacter(from) && SqlTypeUtil.isBoolean(to)
        ? fromText(TextFunctions.class, "parseBoolean")
        : null;
  }

  private static Method fromText(Class<?> owner, String name) {
    return Types.lookupMethod(owner, name, String.class);
  }

  /**
   * Casts a literal, or returns null if Calcite does that rightly. Many parts of Calcite fold such
   * casts with its own code, so they must never meet one. A cast that fails stays a call, since it
   * may stand in a branch that is never taken.
   */
  static @Nullable RexNode fold(RexLiteral literal, RelDataType to, RexBuilder builder) {
    RelDataType from = literal.getType();
    if (literal.isNull()) {
      return null;
    } else if (ofTime(from, to, builder.getTypeFactory())) {
      return foldTime(literal, to, builder);
    } else if (SqlTypeUtil.isCharacter(from) && SqlTypeUtil.isCharacter(to)) {
      // Calcite makes each VARCHAR literal from a CHAR one, so the spaces of a CHAR literal count.
      // Padding, which does not count, must therefore never become part of a literal.
      boolean pads =
          to.getSqlTypeName() == SqlTypeName.CHAR
              && requireNonNull(literal.getValueAs(String.class)).length() < to.getPrecision();
      return pads && TextLiterals.areVarying(builder.getTypeFactory())
          ? JavaFunction.call(
              builder,
              to,
              TextFunctions.class,
              "rpad",
              literal,
              builder.makeExactLiteral(BigDecimal.valueOf(to.getPrecision())),
              builder.makeLiteral(" "))
          : null;
    }
    Method method = methodOf(from, to);
    if (method == null && !isConversion(from, to)) {
      return null;
    }
    JavaTypeFactoryImpl classes = new JavaTypeFactoryImpl(builder.getTypeFactory().getTypeSystem());
    Type held = classes.getJavaClass(from);
    Class<?> boxed = (Class<?>) Primitive.box(held);
    Expression value = Expressions.constant(literal.getValueAs(boxed), held);
    try {
      Object result =
          Expressions.evaluate(
              method == null
                  ? Conversions.convert(value, to, builder.getTypeFactory())
                  : Expressions.call(method, value));
      return literal(requireNonNull(result), to, builder);
    } catch (RuntimeException e) {
      if (Throwables.getCausalChain(e).stream().noneMatch(JoinSampleException.class::isInstance)) {
        throw e;
      }
      return cast(literal, to, builder);
    }
  }

  static RexNode literal(Object value, RelDataType type, RexBuilder builder) {
    if (SqlTypeUtil.isApproximateNumeric(type)) {
      return builder.makeApproxLiteral(((Number) value).doubleValue(), type);
    } else if (Conversions.isNumber(type)) {
      return builder.makeExactLiteral(NumberCasts.exact(value), type);
    } else if (value instanceof String text) {
      return builder.makeCast(type, builder.makeLiteral(text));
    }
    return builder.makeLiteral(value, type);
  }
}
