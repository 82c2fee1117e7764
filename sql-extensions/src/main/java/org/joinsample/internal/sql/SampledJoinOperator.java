package org.joinsample.internal.sql;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** A join's operator, with the clause as one more operand. */
final class SampledJoinOperator extends SqlSpecialOperator {
  private final SqlOperator join;

  SampledJoinOperator(SqlOperator join) {
    super("SAMPLED " + join.getName(), SqlKind.JOIN, join.getLeftPrec());
    this.join = join;
  }

  @Override
  public SqlCall createCall(
      @Nullable SqlLiteral qualifier, SqlParserPos pos, @Nullable SqlNode... operands) {
    SqlCall plain = join.createCall(qualifier, pos, Arrays.copyOf(operands, operands.length - 1));
    return SampledJoin.of(plain, (SqlSampleClause) requireNonNull(operands[operands.length - 1]));
  }

  /**
   * Writes the join in parentheses, which are right both for an operand and for a whole FROM. Only
   * the latter can have a comma in it, and there the grammar allows none.
   */
  @Override
  public void unparse(SqlWriter writer, SqlCall call, int leftPrec, int rightPrec) {
    boolean parentheses = true;
    for (SqlNode node = call; node instanceof SqlJoin inner; node = inner.getLeft()) {
      parentheses &= inner.getJoinType() != JoinType.COMMA;
    }
    SqlWriter.Frame frame =
        writer.startList(
            SqlWriter.FrameTypeEnum.FROM_LIST, parentheses ? "(" : "", parentheses ? ")" : "");
    join.unparse(writer, call, 0, 0);
    writer.endList(frame);
    ((SampledJoin) call).clause().unparse(writer, 0, 0);
  }
}
