package org.joinsample.internal.library;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.InferTypes;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlOperandTypeChecker;
import org.apache.calcite.sql.type.SqlOperandTypeInference;
import org.apache.calcite.sql.type.SqlReturnTypeInference;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.sql2rel.SqlRexContext;
import org.apache.calcite.sql2rel.SqlRexConvertlet;
import org.joinsample.internal.functions.JavaFunction;
import org.jspecify.annotations.Nullable;

/** A scalar function that is converted to other calls, of Calcite's operators or of our code. */
final class LibraryFunction extends SqlFunction implements SqlRexConvertlet {
  private final Expansion expansion;

  /** What a call is converted to. */
  interface Expansion {
    RexNode of(Call call);
  }

  /** A call whose operands are converted, and whose type is known. */
  record Call(RexBuilder builder, RelDataType type, List<RexNode> operands) {
    RexNode operand(int index) {
      return operands.get(index);
    }

    /** Returns an optional operand that is text. */
    RexNode textOr(int index, String absent) {
      return index < operands.size() ? operand(index) : builder.makeLiteral(absent);
    }

    RexNode cast(RexNode value, SqlTypeName name) {
      RelDataTypeFactory types = builder.getTypeFactory();
      return builder.ensureType(
          name == SqlTypeName.TIMESTAMP ? types.createSqlType(name, 3) : types.createSqlType(name),
          value,
          true);
    }

    /** Calls a method of ours, whose result is this call's. */
    RexNode java(Class<?> owner, String method, RexNode... arguments) {
      return JavaFunction.call(builder, type, owner, method, arguments);
    }
  }

  /**
   * Creates a function.
   *
   * @param signatures its operands, as in {@code "text, integer | text"}; or null for any
   */
  LibraryFunction(
      String name, SqlReturnTypeInference type, @Nullable String signatures, Expansion expansion) {
    super(
        name,
        SqlKind.OTHER_FUNCTION,
        type,
        parameterTypes(signatures),
        checker(signatures),
        SqlFunctionCategory.SYSTEM);
    this.expansion = expansion;
  }

  /** Returns an expansion to a method that takes the operands as they are. */
  static Expansion java(Class<?> owner, String method) {
    return call -> call.java(owner, method, call.operands().toArray(RexNode[]::new));
  }

  /** Returns the type that is nullable where an operand is. */
  static SqlReturnTypeInference returning(SqlTypeName type) {
    return ReturnTypes.explicit(type).andThen(SqlTypeTransforms.TO_NULLABLE);
  }

  private static List<List<SqlTypeFamily>> families(String signatures) {
    return Splitter.on(" | ")
        .splitToStream(signatures)
        .map(
            signature ->
                Splitter.on(", ")
                    .omitEmptyStrings()
                    .splitToStream(signature)
                    .map(LibraryFunction::family)
                    .toList())
        .toList();
  }

  private static SqlTypeFamily family(String word) {
    return word.equals("text")
        ? SqlTypeFamily.CHARACTER
        : SqlTypeFamily.valueOf(word.toUpperCase(Locale.ROOT));
  }

  private static SqlOperandTypeChecker checker(@Nullable String signatures) {
    if (signatures == null) {
      return OperandTypes.ONE_OR_MORE;
    }
    SqlOperandTypeChecker[] choices =
        families(signatures).stream()
            .map(OperandTypes::family)
            .toArray(SqlOperandTypeChecker[]::new);
    return choices.length == 1 ? choices[0] : OperandTypes.or(choices);
  }

  /** Gives a {@code ?} or a NULL the type of its place in the first signature that fits. */
  private static SqlOperandTypeInference parameterTypes(@Nullable String signatures) {
    return (call, result, types) -> {
      InferTypes.FIRST_KNOWN.inferOperandTypes(call, result, types);
      List<SqlTypeFamily> signature =
          signatures == null
              ? null
              : families(signatures).stream()
                  .filter(s -> s.size() == types.length)
                  .findFirst()
                  .orElse(null);
      for (int i = 0; signature != null && i < types.length; i++) {
        RelDataType type =
            signature.get(i) == SqlTypeFamily.NUMERIC
                ? call.getTypeFactory().createSqlType(SqlTypeName.DOUBLE)
                : signature.get(i).getDefaultConcreteType(call.getTypeFactory());
        types[i] = type == null || signature.get(i) == SqlTypeFamily.ANY ? types[i] : type;
      }
    };
  }

  @Override
  public RexNode convertCall(SqlRexContext context, SqlCall call) {
    RexBuilder builder = context.getRexBuilder();
    List<RexNode> operands =
        call.getOperandList().stream().map(context::convertExpression).toList();
    RelDataType known = context.getValidator().getValidatedNodeTypeIfKnown(call);
    RelDataType type = known == null ? builder.deriveReturnType(this, operands) : known;
    return builder.ensureType(type, expansion.of(new Call(builder, type, operands)), false);
  }
}
