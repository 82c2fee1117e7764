package org.joinsample.internal.library;

import com.google.common.base.Enums;
import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;

/** Calls that are only another way to write something that the validator knows. */
final class Spellings {
  private static final ImmutableMap<String, SqlOperator> SYNONYMS =
      ImmutableMap.<String, SqlOperator>builder()
          .put("SUBSTR", SqlStdOperatorTable.SUBSTRING)
          .put("LENGTH", SqlStdOperatorTable.CHAR_LENGTH)
          .put("LEN", SqlStdOperatorTable.CHAR_LENGTH)
          .put("POW", SqlStdOperatorTable.POWER)
          .put("TRUNC", SqlStdOperatorTable.TRUNCATE)
          .put("RANDOM", SqlStdOperatorTable.RAND)
          .put("IFNULL", SqlStdOperatorTable.COALESCE)
          .put("NOW", SqlStdOperatorTable.CURRENT_TIMESTAMP)
          .put("MEAN", SqlStdOperatorTable.AVG)
          .put("COUNT_IF", SqlLibraryOperators.COUNTIF)
          .buildOrThrow();

  private Spellings() {}

  static Stream<String> names() {
    return Stream.concat(SYNONYMS.keySet().stream(), Stream.of("IF", "DATE_PART", "STRING_AGG"));
  }

  /** Rewrites one freshly parsed call, but not its operands. */
  static SqlNode respell(SqlCall call) {
    return switch (call.getKind()) {
      case OTHER_FUNCTION ->
          call.getOperator() instanceof SqlUnresolvedFunction function
                  && function.getNameAsId().isSimple()
              ? named(call)
              : substring(call);
      case EXTRACT -> extract(call);
      case WITHIN_GROUP -> percentile(call);
      case STRING_AGG -> stringAgg(call);
      case OVER -> filteredWindow(call);
      case CAST, SAFE_CAST -> TimeSpellings.cast(call);
      default -> call;
    };
  }

  private static SqlNode named(SqlCall call) {
    SqlParserPos pos = call.getParserPosition();
    String name = call.getOperator().getName().toUpperCase(Locale.ROOT);
    SqlOperator synonym = SYNONYMS.get(name);
    if (synonym != null) {
      return synonym.createCall(call.getFunctionQuantifier(), pos, call.getOperandList());
    } else if (name.equals("IF") && call.operandCount() == 3) {
      return new SqlCase(
          pos,
          null,
          SqlNodeList.of(call.<SqlNode>operand(0)),
          SqlNodeList.of(call.<SqlNode>operand(1)),
          call.operand(2));
    } else if (name.equals("DATE_PART")
        && call.operandCount() == 2
        && call.operand(0) instanceof SqlCharStringLiteral literal) {
      String unit =
          literal.getValueAs(String.class).toUpperCase(Locale.ROOT).replaceFirst("S$", "");
      SqlIntervalQualifier qualifier =
          Enums.getIfPresent(TimeUnit.class, unit)
              .transform(known -> new SqlIntervalQualifier(known, null, pos))
              .or(() -> new SqlIntervalQualifier(unit, pos));
      return extract(SqlStdOperatorTable.EXTRACT.createCall(pos, qualifier, call.operand(1)));
    }
    return call;
  }

  /** A text in place of the start is a regular expression, unless it is a number. */
  private static SqlNode substring(SqlCall call) {
    return call.getOperator().equals(SqlStdOperatorTable.SUBSTRING)
            && call.operandCount() == 2
            && call.operand(1) instanceof SqlCharStringLiteral start
            && Ints.tryParse(start.getValueAs(String.class)) == null
        ? TextLibrary.MATCHED_PART.createCall(call.getParserPosition(), call.getOperandList())
        : call;
  }

  /** JDBC defines DAYOFWEEK as 1 for Sunday. Calcite would make it our DOW, which is 0. */
  static SqlNode dayOfWeek(SqlCall call) {
    if (call.operandCount() != 1) {
      return call;
    }
    SqlParserPos pos = call.getParserPosition();
    return SqlStdOperatorTable.PLUS.createCall(
        pos,
        SqlStdOperatorTable.EXTRACT.createCall(
            pos, new SqlIntervalQualifier(TimeUnit.DOW, null, pos), call.operand(0)),
        SqlLiteral.createExactNumeric("1", pos));
  }

  private static SqlNode extract(SqlCall call) {
    SqlIntervalQualifier unit = call.operand(0);
    SqlOperator part =
        DateLibrary.FRACTIONAL_PARTS.get(
            unit.timeFrameName == null
                ? unit.getStartUnit().name()
                : unit.timeFrameName.toUpperCase(Locale.ROOT).replaceFirst("S$", ""));
    return part == null
        ? call
        : part.createCall(call.getParserPosition(), call.<SqlNode>operand(1));
  }

  /** {@code PERCENTILE_CONT(f) WITHIN GROUP (ORDER BY x)} is {@code QUANTILE_CONT(x, f)}. */
  private static SqlNode percentile(SqlCall call) {
    SqlCall function = call.operand(0);
    SqlNodeList order = call.operand(1);
    if (!function.isA(Set.of(SqlKind.PERCENTILE_CONT, SqlKind.PERCENTILE_DISC))
        || order.size() != 1
        || function.operandCount() != 1) {
      return call;
    }
    SqlNode value = order.get(0);
    boolean descending = false;
    while (value.isA(Set.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST))) {
      descending |= value.getKind() == SqlKind.DESCENDING;
      value = ((SqlCall) value).operand(0);
    }
    SqlOperator quantile =
        function.getKind() == SqlKind.PERCENTILE_CONT
            ? (descending ? NumberLibrary.QUANTILE_CONT_DESC : NumberLibrary.QUANTILE_CONT)
            : (descending ? NumberLibrary.QUANTILE_DISC_DESC : NumberLibrary.QUANTILE_DISC);
    return quantile.createCall(call.getParserPosition(), value, function.operand(0));
  }

  /** The parser puts the ORDER BY among the operands. */
  private static SqlNode stringAgg(SqlCall call) {
    SqlParserPos pos = call.getParserPosition();
    List<SqlNode> operands = new ArrayList<>(call.getOperandList());
    SqlNode order =
        Util.last(operands) instanceof SqlNodeList ? operands.remove(operands.size() - 1) : null;
    if (operands.size() == 1) {
      operands.add(SqlLiteral.createCharString(",", pos));
    }
    SqlCall joined =
        NumberLibrary.JOINED_TEXT.createCall(call.getFunctionQuantifier(), pos, operands);
    return order == null ? joined : SqlStdOperatorTable.WITHIN_GROUP.createCall(pos, joined, order);
  }

  /** An aggregate passes over NULLs, so a window's FILTER can go into its first argument. */
  private static SqlNode filteredWindow(SqlCall call) {
    if (!(call.operand(0) instanceof SqlCall filter)
        || filter.getKind() != SqlKind.FILTER
        || !(filter.operand(0) instanceof SqlCall aggregate)
        || aggregate.operandCount() == 0
        || aggregate.isA(Set.of(SqlKind.ARRAY_AGG, SqlKind.WITHIN_GROUP))) {
      return call;
    }
    SqlParserPos pos = call.getParserPosition();
    SqlNode value =
        aggregate.isCountStar() || (aggregate.operand(0) instanceof SqlIdentifier id && id.isStar())
            ? SqlLiteral.createBoolean(true, pos)
            : aggregate.operand(0);
    List<SqlNode> operands = new ArrayList<>(aggregate.getOperandList());
    operands.set(
        0,
        new SqlCase(
            pos,
            null,
            SqlNodeList.of(filter.<SqlNode>operand(1)),
            SqlNodeList.of(value),
            SqlLiteral.createNull(pos)));
    return call.getOperator()
        .createCall(
            pos,
            aggregate
                .getOperator()
                .createCall(
                    aggregate.getFunctionQuantifier(), aggregate.getParserPosition(), operands),
            call.operand(1));
  }
}
