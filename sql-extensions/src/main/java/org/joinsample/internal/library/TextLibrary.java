package org.joinsample.internal.library;

import com.google.common.collect.Lists;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlReturnTypeInference;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.util.Util;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.values.Regex;
import org.joinsample.internal.values.RegexFunctions;
import org.joinsample.internal.values.Similarity;
import org.joinsample.internal.values.TextFunctions;

/** The functions on text, with the regular expressions and the measures of similarity. */
final class TextLibrary {
  private static final SqlReturnTypeInference TEXT = LibraryFunction.returning(SqlTypeName.VARCHAR);
  private static final SqlReturnTypeInference INTEGER =
      LibraryFunction.returning(SqlTypeName.INTEGER);
  private static final SqlReturnTypeInference BIGINT =
      LibraryFunction.returning(SqlTypeName.BIGINT);
  private static final SqlReturnTypeInference DOUBLE =
      LibraryFunction.returning(SqlTypeName.DOUBLE);
  private static final SqlReturnTypeInference BOOLEAN =
      LibraryFunction.returning(SqlTypeName.BOOLEAN);
  private static final SqlReturnTypeInference TEXT_OR_NULL =
      TEXT.andThen(SqlTypeTransforms.FORCE_NULLABLE);
  private static final SqlReturnTypeInference TEXTS =
      TEXT_OR_NULL.andThen(SqlTypeTransforms.TO_ARRAY).andThen(SqlTypeTransforms.FORCE_NULLABLE);

  private static final String TWO = "text, text";
  private static final String COUNTED = "text, integer";
  private static final String WITH_FLAGS = "text, text | text, text, text";
  private static final String WITH_GROUP =
      "text, text | text, text, integer | text, text, integer, text";

  /** {@code SUBSTRING(text FROM 'pattern')}. */
  static final SqlOperator MATCHED_PART =
      new LibraryFunction("$SUBSTRING", TEXT_OR_NULL, TWO, matching("firstGroup"));

  private TextLibrary() {}

  static List<SqlOperator> functions() {
    return List.of(
        new LibraryFunction("CONCAT", ReturnTypes.VARCHAR, null, TextLibrary::concat),
        new LibraryFunction("CONCAT_WS", TEXT, null, TextLibrary::concatWith),
        new LibraryFunction("LEFT", TEXT, COUNTED, onText("left")),
        new LibraryFunction("RIGHT", TEXT, COUNTED, onText("right")),
        new LibraryFunction("REPEAT", TEXT, COUNTED, onText("repeat")),
        new LibraryFunction("SPLIT_PART", TEXT, "text, text, integer", onText("splitPart")),
        MATCHED_PART,
        new LibraryFunction("ARRAY_TO_STRING", TEXT, "array, text", TextLibrary::arrayToString),
        padding("LPAD", "lpad"),
        padding("RPAD", "rpad"),
        trimming("LTRIM", SqlTrimFunction.Flag.LEADING),
        trimming("RTRIM", SqlTrimFunction.Flag.TRAILING),
        trimming("BTRIM", SqlTrimFunction.Flag.BOTH),
        position("STRPOS"),
        position("INSTR"),
        new LibraryFunction(
            "CONTAINS",
            BOOLEAN,
            TWO,
            call ->
                call.builder()
                    .makeCall(
                        SqlStdOperatorTable.GREATER_THAN,
                        position(call),
                        call.builder().makeExactLiteral(BigDecimal.ZERO))),
        new LibraryFunction(
            "LEVENSHTEIN", BIGINT, TWO, LibraryFunction.java(Similarity.class, "levenshtein")),
        new LibraryFunction(
            "JARO_SIMILARITY", DOUBLE, TWO, LibraryFunction.java(Similarity.class, "jaro")),
        new LibraryFunction(
            "JARO_WINKLER_SIMILARITY",
            DOUBLE,
            TWO,
            LibraryFunction.java(Similarity.class, "jaroWinkler")),
        new LibraryFunction("REGEXP_LIKE", BOOLEAN, WITH_FLAGS, matching("like")),
        new LibraryFunction("REGEXP_MATCHES", BOOLEAN, WITH_FLAGS, matching("like")),
        new LibraryFunction("REGEXP_FULL_MATCH", BOOLEAN, WITH_FLAGS, matching("fullMatch")),
        new LibraryFunction("REGEXP_MATCH", TEXTS, WITH_FLAGS, matching("match")),
        new LibraryFunction("REGEXP_SPLIT_TO_ARRAY", TEXTS, WITH_FLAGS, matching("split")),
        new LibraryFunction("REGEXP_COUNT", INTEGER, TWO, matching("count")),
        new LibraryFunction("REGEXP_INSTR", INTEGER, TWO, matching("position")),
        new LibraryFunction("REGEXP_SUBSTR", TEXT_OR_NULL, TWO, matching("substring")),
        new LibraryFunction("REGEXP_EXTRACT", TEXT, WITH_GROUP, extracting("extract")),
        new LibraryFunction("REGEXP_EXTRACT_ALL", TEXTS, WITH_GROUP, extracting("extractAll")),
        new LibraryFunction(
            "REGEXP_REPLACE",
            TEXT,
            "text, text, text | text, text, text, text",
            call ->
                call.java(
                    RegexFunctions.class,
                    "replace",
                    call.operand(0),
                    regex(call, 3),
                    call.operand(2))));
  }

  /** The cast drops the padding of a CHAR. */
  private static RexNode text(LibraryFunction.Call call, int index) {
    return call.cast(call.operand(index), SqlTypeName.VARCHAR);
  }

  private static LibraryFunction.Expansion onText(String method) {
    return call ->
        call.java(
            TextFunctions.class,
            method,
            Lists.asList(text(call, 0), Util.skip(call.operands()).toArray(RexNode[]::new))
                .toArray(RexNode[]::new));
  }

  private static SqlOperator padding(String name, String method) {
    return new LibraryFunction(
        name,
        TEXT,
        "text, integer | text, integer, text",
        call ->
            call.java(
                TextFunctions.class, method, text(call, 0), call.operand(1), call.textOr(2, " ")));
  }

  private static SqlOperator trimming(String name, SqlTrimFunction.Flag ends) {
    return new LibraryFunction(
        name,
        TEXT,
        "text | text, text",
        call ->
            call.builder()
                .makeCall(
                    SqlStdOperatorTable.TRIM,
                    call.builder().makeFlag(ends),
                    call.textOr(1, " "),
                    text(call, 0)));
  }

  private static SqlOperator position(String name) {
    return new LibraryFunction(name, INTEGER, TWO, TextLibrary::position);
  }

  private static RexNode position(LibraryFunction.Call call) {
    return call.builder().makeCall(SqlStdOperatorTable.POSITION, call.operand(1), call.operand(0));
  }

  /** A NULL counts as empty text. */
  private static RexNode concat(LibraryFunction.Call call) {
    RexBuilder builder = call.builder();
    RexNode empty = call.cast(builder.makeLiteral(""), SqlTypeName.VARCHAR);
    return IntStream.range(0, call.operands().size())
        .mapToObj(
            i ->
                builder.makeCall(
                    SqlStdOperatorTable.CASE,
                    builder.makeCall(SqlStdOperatorTable.IS_NULL, call.operand(i)),
                    empty,
                    text(call, i)))
        .reduce((a, b) -> builder.makeCall(SqlStdOperatorTable.CONCAT, a, b))
        .orElseThrow();
  }

  private static RexNode concatWith(LibraryFunction.Call call) {
    return call.java(
        TextFunctions.class,
        "join",
        IntStream.range(0, call.operands().size())
            .mapToObj(i -> text(call, i))
            .toArray(RexNode[]::new));
  }

  /** Calcite's own takes arrays of text alone. */
  private static RexNode arrayToString(LibraryFunction.Call call) {
    RelDataTypeFactory types = call.builder().getTypeFactory();
    RelDataType texts =
        types.createArrayType(
            types.createTypeWithNullability(types.createSqlType(SqlTypeName.VARCHAR), true), -1);
    return call.builder()
        .makeCall(
            SqlLibraryOperators.ARRAY_TO_STRING,
            call.builder().ensureType(texts, call.operand(0), true),
            call.operand(1));
  }

  private static RexNode regex(LibraryFunction.Call call, int flags) {
    return JavaFunction.call(
        call.builder(),
        call.builder().getTypeFactory().createJavaType(Regex.class),
        Regex.class,
        "of",
        call.operand(1),
        call.textOr(flags, ""));
  }

  private static LibraryFunction.Expansion matching(String method) {
    return call -> call.java(RegexFunctions.class, method, call.operand(0), regex(call, 2));
  }

  private static LibraryFunction.Expansion extracting(String method) {
    return call ->
        call.java(
            RegexFunctions.class,
            method,
            call.operand(0),
            regex(call, 3),
            call.operands().size() > 2
                ? call.operand(2)
                : call.builder().makeExactLiteral(BigDecimal.ZERO));
  }
}
