package org.joinsample.internal.compat;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlPosixRegexOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.functions.PostgresTypeSystem;
import org.joinsample.internal.values.LikePattern;
import org.joinsample.internal.values.Regex;
import org.joinsample.internal.values.RegexFunctions;
import org.joinsample.internal.values.TextFunctions;
import org.jspecify.annotations.Nullable;

/**
 * Calcite counts a character past U+FFFF as two, has no default escape in LIKE, mistakes an escape
 * that is a wildcard (CALCITE-7588), takes a dot in SIMILAR TO for a wildcard, and lets the padding
 * of a CHAR count.
 */
final class TextOperators implements CallRewrite {
  @Override
  public @Nullable RexNode rewrite(RexCall call, RexBuilder builder) {
    List<RexNode> operands = call.getOperands();
    if (operands.isEmpty()
        || !SqlTypeUtil.isCharacter(operands.get(0).getType())
        || call.getOperator() instanceof SqlUserDefinedFunction) {
      return null;
    }
    RexNode[] unpadded =
        operands.stream().map(operand -> unpadded(operand, builder)).toArray(RexNode[]::new);
    String name = call.getOperator().getName();
    if (call.isA(SqlKind.BINARY_COMPARISON)
        || name.equals("||")
        || name.equals("UPPER")
        || name.equals("LOWER")) {
      return call.clone(call.getType(), List.of(unpadded));
    } else if (name.equals("LIKE") || name.equals("ILIKE")) {
      return like(call, builder);
    } else if (call.isA(SqlKind.SIMILAR)) {
      List<RexNode> spelt = new ArrayList<>(operands);
      RexNode pattern = operands.get(1);
      spelt.set(
          1,
          JavaFunction.call(
              builder,
              CallRewrite.typeLike(pattern, SqlTypeName.VARCHAR, builder),
              TextFunctions.class,
              "withPlainDots",
              pattern));
      return call.clone(call.getType(), spelt);
    } else if (call.getOperator() instanceof SqlPosixRegexOperator operator) {
      RexNode flags =
          builder.makeLiteral(operator.getKind() == SqlKind.POSIX_REGEX_CASE_SENSITIVE ? "" : "i");
      RexNode regex =
          JavaFunction.call(
              builder,
              builder.getTypeFactory().createJavaType(Regex.class),
              Regex.class,
              "of",
              operands.get(1),
              flags);
      RexNode found =
          JavaFunction.call(
              builder, call.getType(), RegexFunctions.class, "like", operands.get(0), regex);
      return name.startsWith("NEGATED") ? builder.makeCall(SqlStdOperatorTable.NOT, found) : found;
    }
    String method =
        switch (name) {
          case "CHAR_LENGTH", "CHARACTER_LENGTH" -> "length";
          case "SUBSTRING" -> "substring";
          case "POSITION" -> operands.size() == 2 ? "position" : null;
          default -> null;
        };
    return method == null
        ? null
        : JavaFunction.call(builder, call.getType(), TextFunctions.class, method, unpadded);
  }

  private static RexNode unpadded(RexNode value, RexBuilder builder) {
    return value.getType().getSqlTypeName() == SqlTypeName.CHAR
            && PostgresTypeSystem.isUsedBy(builder.getTypeFactory())
        ? JavaFunction.call(
            builder,
            CallRewrite.typeLike(value, SqlTypeName.VARCHAR, builder),
            TextFunctions.class,
            "unpadded",
            value)
        : value;
  }

  private static RexNode like(RexCall call, RexBuilder builder) {
    List<RexNode> operands = call.getOperands();
    RelDataTypeFactory types = builder.getTypeFactory();
    RexNode pattern =
        JavaFunction.call(
            builder,
            types.createJavaType(LikePattern.class),
            LikePattern.class,
            "of",
            operands.get(1),
            operands.size() > 2 ? operands.get(2) : builder.makeLiteral("\\"),
            builder.makeLiteral(call.getOperator().getName().equals("ILIKE")));
    return JavaFunction.call(
        builder, call.getType(), LikePattern.class, "matches", operands.get(0), pattern);
  }
}
