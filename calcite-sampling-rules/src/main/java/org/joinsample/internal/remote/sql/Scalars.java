package org.joinsample.internal.remote.sql;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.adapter.enumerable.RexImpTable;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.util.Util;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.remote.catalog.DatabaseKey;
import org.joinsample.internal.remote.lower.Functions;

/**
 * Writes scalar expressions. It knows only functions whose meaning it can keep, and refuses the
 * rest: an engine that read a condition in its own way would sample another join.
 *
 * @param columns the SQL for each column of the input
 */
record Scalars(QueryWriter query, List<String> columns) {
  private static final Set<String> INFIX =
      Set.of("AND", "OR", "=", "<>", "<", "<=", ">", ">=", "+", "-", "*", "||", "IS DISTINCT FROM");
  private static final Set<String> ALIKE =
      Set.of(
          "ABS",
          "CEIL",
          "CHAR_LENGTH",
          "COALESCE",
          "EXP",
          "FLOOR",
          "LN",
          "LOG10",
          "NULLIF",
          "POWER",
          "REPLACE",
          "SIGN",
          "SQRT");
  private static final Set<TimeUnitRange> DATE_PARTS =
      Set.of(
          TimeUnitRange.YEAR,
          TimeUnitRange.QUARTER,
          TimeUnitRange.MONTH,
          TimeUnitRange.DAY,
          TimeUnitRange.HOUR,
          TimeUnitRange.MINUTE);

  /** All that is sent to an engine that is not trusted to compute. */
  private static final Set<SqlKind> COMPARING =
      Set.of(
          SqlKind.AND,
          SqlKind.OR,
          SqlKind.NOT,
          SqlKind.EQUALS,
          SqlKind.NOT_EQUALS,
          SqlKind.LESS_THAN,
          SqlKind.LESS_THAN_OR_EQUAL,
          SqlKind.GREATER_THAN,
          SqlKind.GREATER_THAN_OR_EQUAL,
          SqlKind.SEARCH,
          SqlKind.IS_NULL,
          SqlKind.IS_NOT_NULL,
          SqlKind.CAST,
          SqlKind.LIKE,
          SqlKind.IN,
          SqlKind.EXISTS);

  static JoinSampleException refuse(String what) {
    return ErrorCode.NOT_TRANSLATABLE.exception(what + " has no exact translation");
  }

  String write(RexNode rex) {
    DatabaseKey key = DatabaseKey.calledBy(rex);
    if (rex instanceof RexInputRef ref) {
      return columns.get(ref.getIndex());
    } else if (key != null) {
      String operand = first((RexCall) rex);
      return key.isInverse()
          ? key.order().valueOf(operand)
          : query.declared().key(operand, key.order());
    } else if (rex instanceof RexCall call
        && !target().computes()
        && !call.isA(COMPARING)
        && !isTheirs(call)) {
      throw refuse(call.getOperator().getName());
    } else if (rex instanceof RexFieldAccess field
        && field.getReferenceExpr() instanceof RexCorrelVariable row) {
      return query.outerColumn(row.id, field.getField().getIndex());
    } else if (rex instanceof RexLiteral literal) {
      return literals().literal(literal);
    } else if (rex instanceof RexDynamicParam parameter) {
      RelDataType type = parameter.getType();
      if ((target().computes() ? target() : Target.POSTGRESQL).type(type) == null
          && !SqlTypeUtil.isString(type)) {
        throw refuse("a parameter of type " + type);
      }
      RexNode value = query.parameter(parameter);
      return value == null ? "?" : bound(value, type);
    } else if (rex instanceof RexSubQuery subQuery) {
      return subQuery(subQuery);
    } else if (rex instanceof RexOver over) {
      return new Aggregates(this).window(over);
    } else if (!(rex instanceof RexCall call)) {
      throw refuse("a field of a row");
    } else if (call.getOperator() instanceof SqlUserDefinedFunction) {
      return ownFunction(call);
    } else {
      return standard(call);
    }
  }

  List<String> write(List<RexNode> list) {
    return list.stream().map(this::write).toList();
  }

  /**
   * Writes a parameter's value, which may be a date as text, or a text that no literal can hold.
   */
  private String bound(RexNode value, RelDataType type) {
    String text =
        value instanceof RexLiteral literal && SqlTypeUtil.isCharacter(literal.getType())
            ? literal.getValueAs(String.class)
            : null;
    if (text != null && SqlTypeUtil.isDatetime(type)) {
      return literals().as(target().string(text), type);
    } else if (text != null && target() == Target.DUCKDB) {
      return Splitter.on('\0')
          .splitToStream(text)
          .map(target()::string)
          .collect(Collectors.joining(" || chr(0) || ", "(", ")"));
    }
    return write(value);
  }

  Target target() {
    return query.target();
  }

  Literals literals() {
    return new Literals(target());
  }

  private String standard(RexCall call) {
    List<RexNode> operands = call.getOperands();
    RelDataType type = call.getType();
    if (call.isA(SqlKind.BINARY_COMPARISON)) {
      refusePadding(operands.get(0), operands.get(1));
    }
    if (call.isA(SqlKind.EQUALS)) {
      List<String> sides = query.declared().equalSides(write(operands));
      return "(" + sides.get(0) + " = " + sides.get(1) + ")";
    }
    return switch (call.getKind()) {
      case SEARCH -> write(RexUtil.expandSearch(query.rexBuilder(), null, call));
      case CAST -> cast(operands.get(0), type);
      case CASE -> cases(write(operands));
      case NOT -> "(NOT " + first(call) + ")";
      case MINUS_PREFIX -> "(- " + first(call) + ")";
      case IS_NULL, IS_NOT_NULL, IS_TRUE, IS_NOT_TRUE, IS_FALSE, IS_NOT_FALSE ->
          "(" + first(call) + " " + call.getOperator().getName() + ")";
      case IS_NOT_DISTINCT_FROM -> notDistinct(operands.get(0), operands.get(1));
      case MOD -> "(" + String.join(" % ", write(operands)) + ")";
      case DIVIDE -> divide(call);

      case LIKE -> like(call);
      case EXTRACT -> extract(call);
      default -> byName(call);
    };
  }

  private String byName(RexCall call) {
    String name = call.getOperator().getName();
    boolean plain =
        call.getOperands().stream()
            .map(RexNode::getType)
            .noneMatch(type -> type.getSqlTypeName() == SqlTypeName.SYMBOL || type.isStruct());
    if (plain && INFIX.contains(name) && call.getOperands().size() > 1) {
      return call.getOperands().stream()
          .map(operand -> literals().widened(write(operand), operand.getType(), call.getType()))
          .collect(Collectors.joining(" " + name + " ", "(", ")"));
    } else if (plain && ALIKE.contains(name)) {
      String result = function(name, call);
      // Spark rounds to a BIGINT, and PostgreSQL gives a double even for an integer.
      return call.isA(Set.of(SqlKind.FLOOR, SqlKind.CEIL)) || name.equals("SIGN")
          ? literals().as(result, call.getType())
          : result;
    } else if (name.equals("UPPER") || name.equals("LOWER")) {
      String locale = target() == Target.POSTGRESQL ? " COLLATE \"default\"" : "";
      return target().text(name + "(" + first(call) + locale + ")");
    } else if (name.equals("ROUND")
        && call.operandCount() == 1
        && SqlTypeUtil.isApproximateNumeric(call.getType())) {
      return literals().as(target().roundToEven(first(call)), call.getType());
    } else if (name.equals("ROUND")) {
      List<String> operands = new ArrayList<>(write(call.getOperands()));
      if (target() == Target.POSTGRESQL) {
        operands.set(0, target().wide(operands.get(0)));
      }
      return literals().as("ROUND(" + String.join(", ", operands) + ")", call.getType());
    } else if (name.equals("SUBSTRING")
        && Util.skip(call.getOperands()).stream()
            .allMatch(
                o -> o instanceof RexLiteral l && !l.isNull() && RexLiteral.intValue(l) > 0)) {
      return function(name, call);
    }
    if (isTheirs(call)) {
      return function(name, call);
    }
    throw refuse("this use of " + name);
  }

  /** A function that Calcite has no code for can only be the database's. */
  private boolean isTheirs(RexCall call) {
    return query.isToRun()
        && call.getOperator().getClass() != SqlUserDefinedFunction.class
        && call.getOperator().getSyntax() == SqlSyntax.FUNCTION
        && !(call instanceof RexOver)
        && call.getOperator().getName().matches("\\w+")
        && RexImpTable.INSTANCE.get(call.getOperator()) == null;
  }

  private String ownFunction(RexCall call) {
    SqlOperator function = call.getOperator();
    if (function.equals(Functions.HASH)) {
      return hash(((RexCall) call.getOperands().get(0)).getOperands());
    } else if (function.equals(Functions.WIDE)) {
      return target().wide(first(call));
    } else if (function.equals(Functions.QUOTIENT)) {
      return target().wideQuotient(first(call), write(call.getOperands().get(1)));
    } else if (function.equals(Functions.CHECK)) {
      return target().check(first(call), write(call.getOperands().get(1)));
    } else if (function.equals(Functions.TEXT)) {
      return target().text(first(call));
    }
    throw refuse("the function " + function.getName());
  }

  /** Spark's hash skips NULLs, so that (1, NULL) would be (NULL, 1), and it takes no maps. */
  private String hash(List<RexNode> fields) {
    List<String> parts = new ArrayList<>();
    for (RexNode field : fields) {
      String value = write(field);
      boolean atomic =
          target().type(field.getType()) != null || SqlTypeUtil.isString(field.getType());
      if (target() == Target.POSTGRESQL && TimeTypes.isZoned(field.getType().getSqlTypeName())) {
        // Its hash is of the text, which would be in the session's zone.
        value = "(" + value + " AT TIME ZONE 'UTC')";
      }
      parts.add(target() == Target.SPARK && !atomic ? target().text(value) : value);
      if (target() == Target.SPARK && field instanceof RexInputRef) {
        parts.add(value + " IS NULL");
      }
    }
    return target().hash(String.join(", ", parts));
  }

  private String cast(RexNode value, RelDataType type) {
    if (value instanceof RexLiteral literal && SqlTypeUtil.inCharFamily(value.getType())) {
      // Calcite's own code decides what a text such as '2024-01-31' means.
      List<RexNode> reduced = new ArrayList<>();
      RexBuilder builder = query.rexBuilder();
      RexUtil.EXECUTOR.reduce(
          builder, List.of(builder.makeAbstractCast(type, literal, false)), reduced);
      if (reduced.get(0) instanceof RexLiteral constant) {
        return write(constant);
      }
    }
    return literals().cast(write(value), value.getType(), type);
  }

  /** Whether a CHAR column's padding counts depends on where Calcite evaluates the comparison. */
  private static void refusePadding(RexNode left, RexNode right) {
    boolean padded =
        Stream.of(left, right)
            .anyMatch(
                o ->
                    o.getType().getSqlTypeName() == SqlTypeName.CHAR && !(o instanceof RexLiteral));
    if (padded && !SqlTypeUtil.equalSansNullability(left.getType(), right.getType())) {
      throw refuse("a comparison of " + left.getType() + " with " + right.getType());
    }
  }

  /** PostgreSQL cannot hash on IS NOT DISTINCT FROM, but can on arrays, whose NULLs are equal. */
  private String notDistinct(RexNode left, RexNode right) {
    if (target() != Target.POSTGRESQL || RexUtil.isConstant(left) || RexUtil.isConstant(right)) {
      return "(" + write(left) + " IS NOT DISTINCT FROM " + write(right) + ")";
    }
    String type = "";
    if (SqlTypeUtil.isIntType(left.getType()) && SqlTypeUtil.isIntType(right.getType())) {
      type = "::BIGINT";
    } else if (SqlTypeUtil.isApproximateNumeric(left.getType())
        || SqlTypeUtil.isApproximateNumeric(right.getType())) {
      type = "::FLOAT8";
    } else if (SqlTypeUtil.isNumeric(left.getType())) {
      type = "::NUMERIC";
    }
    return "(ARRAY[" + write(left) + type + "] = ARRAY[" + write(right) + type + "])";
  }

  /**
   * Only PostgreSQL divides decimals as we do. The others give a DOUBLE, which will do for what was
   * summed or averaged already, but not for a condition that picks the rows of a join.
   */
  private String divide(RexCall call) {
    RelDataType type = call.getType();
    String divisor = write(call.getOperands().get(1));
    if (SqlTypeUtil.isIntType(type)) {
      return target().integerQuotient(first(call), divisor);
    } else if (SqlTypeUtil.isApproximateNumeric(type)) {
      return "(" + first(call) + " / " + divisor + ")";
    } else if (PostgresTypeSystem.isNumeric(type)
        && (target() == Target.POSTGRESQL
            || call.getOperands().stream().anyMatch(Scalars::isTotal))) {
      return "(" + literals().as(first(call), type) + " / " + divisor + ")";
    }
    throw refuse("a division of decimals (cast an operand to DOUBLE)");
  }

  /** Returns whether a value has the type of a sum or a mean, which is as wide as any column's. */
  private static boolean isTotal(RexNode value) {
    return SqlTypeUtil.isDecimal(value.getType())
        && value.getType().getPrecision() >= PostgresTypeSystem.COMMON_DIGITS;
  }

  /** The targets differ on whether a backslash escapes, so each is told. */
  private String like(RexCall call) {
    if (!call.getOperator().equals(SqlStdOperatorTable.LIKE)) {
      throw refuse(call.getOperator().getName());
    }
    List<String> operands = write(call.getOperands());
    String escape = operands.size() > 2 ? operands.get(2) : target().string("\\");
    return "("
        + query.declared().text(operands.get(0))
        + " LIKE "
        + operands.get(1)
        + " ESCAPE "
        + escape
        + ")";
  }

  private String extract(RexCall call) {
    TimeUnitRange unit = ((RexLiteral) call.getOperands().get(0)).getValueAs(TimeUnitRange.class);
    RexNode value = call.getOperands().get(1);
    if (unit == null
        || !DATE_PARTS.contains(unit)
        || target().type(value.getType()) == null
        || TimeTypes.isZoned(value.getType().getSqlTypeName())) {
      throw refuse("EXTRACT of " + unit + " from " + value.getType());
    }
    return literals().as("EXTRACT(" + unit + " FROM " + write(value) + ")", call.getType());
  }

  private String subQuery(RexSubQuery subQuery) {
    String rows = "(" + query.select(subQuery.rel) + ")";
    return switch (subQuery.getKind()) {
      case SCALAR_QUERY -> rows;
      case EXISTS -> "(EXISTS " + rows + ")";
      case IN -> "((" + String.join(", ", write(subQuery.getOperands())) + ") IN " + rows + ")";
      default -> throw refuse("a sub-query with " + subQuery.getOperator().getName());
    };
  }

  private static String cases(List<String> operands) {
    StringBuilder sql = new StringBuilder("CASE");
    for (int i = 0; i + 1 < operands.size(); i += 2) {
      sql.append(" WHEN ").append(operands.get(i)).append(" THEN ").append(operands.get(i + 1));
    }
    return sql.append(" ELSE ").append(Util.last(operands)).append(" END").toString();
  }

  private String function(String name, RexCall call) {
    return name + "(" + String.join(", ", write(call.getOperands())) + ")";
  }

  private String first(RexCall call) {
    return write(call.getOperands().get(0));
  }
}
