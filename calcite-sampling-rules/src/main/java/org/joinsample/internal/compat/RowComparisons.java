package org.joinsample.internal.compat;

import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlBetweenOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Calcite compares rows as Java lists, in which NULL is a value like any other (CALCITE-7678). This
 * spells such a comparison out, field by field.
 */
public final class RowComparisons {
  private RowComparisons() {}

  /** Rewrites a freshly parsed call whose operands are row constructors, and leaves any other. */
  public static SqlNode rewrite(SqlCall call) {
    if (call.getOperator() instanceof SqlBetweenOperator between
        && between.flag == SqlBetweenOperator.Flag.ASYMMETRIC
        && call.operand(0).getKind() == SqlKind.ROW) {
      SqlParserPos at = call.getParserPosition();
      SqlNode within =
          SqlStdOperatorTable.AND.createCall(
              at,
              rewrite(
                  SqlStdOperatorTable.GREATER_THAN_OR_EQUAL.createCall(
                      at, call.operand(0), call.operand(1))),
              rewrite(
                  SqlStdOperatorTable.LESS_THAN_OR_EQUAL.createCall(
                      at, call.operand(0), call.operand(2))));
      return between.isNegated() ? SqlStdOperatorTable.NOT.createCall(at, within) : within;
    }
    boolean nullTest = call.isA(Set.of(SqlKind.IS_NULL, SqlKind.IS_NOT_NULL));
    if (!(nullTest || call.isA(SqlKind.BINARY_COMPARISON))
        || !call.getOperandList().stream().allMatch(operand -> operand.getKind() == SqlKind.ROW)) {
      return call;
    }
    SqlParserPos pos = call.getParserPosition();
    SqlOperator operator = call.getOperator();
    List<SqlNode> left = call.<SqlCall>operand(0).getOperandList();
    if (nullTest) {
      return combine(
          SqlStdOperatorTable.AND,
          left.stream().<SqlNode>map(field -> operator.createCall(pos, field)).toList(),
          pos);
    }
    List<SqlNode> right = call.<SqlCall>operand(1).getOperandList();
    if (left.size() != right.size()) {
      return call;
    }
    BiFunction<SqlOperator, Integer, SqlNode> field =
        (comparison, i) ->
            rewrite(comparison.createCall(pos, copy(left.get(i)), copy(right.get(i))));
    if (!call.isA(SqlKind.ORDER_COMPARISON)) {
      boolean all = call.isA(Set.of(SqlKind.EQUALS, SqlKind.IS_NOT_DISTINCT_FROM));
      return combine(
          all ? SqlStdOperatorTable.AND : SqlStdOperatorTable.OR,
          IntStream.range(0, left.size()).mapToObj(i -> field.apply(operator, i)).toList(),
          pos);
    }
    // The first pair that is not equal decides.
    SqlOperator strict =
        call.isA(Set.of(SqlKind.LESS_THAN, SqlKind.LESS_THAN_OR_EQUAL))
            ? SqlStdOperatorTable.LESS_THAN
            : SqlStdOperatorTable.GREATER_THAN;
    SqlNode result = field.apply(operator, left.size() - 1);
    for (int i = left.size() - 2; i >= 0; i--) {
      result =
          SqlStdOperatorTable.OR.createCall(
              pos,
              field.apply(strict, i),
              SqlStdOperatorTable.AND.createCall(
                  pos, field.apply(SqlStdOperatorTable.EQUALS, i), result));
    }
    return result;
  }

  private static SqlNode copy(SqlNode node) {
    return node instanceof SqlIdentifier || node instanceof SqlLiteral ? SqlNode.clone(node) : node;
  }

  private static SqlNode combine(SqlOperator connective, List<SqlNode> parts, SqlParserPos pos) {
    return parts.stream().reduce((a, b) -> connective.createCall(pos, a, b)).orElseThrow();
  }
}
