package org.joinsample.internal.sql;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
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
   * Writes parentheses where the clause would else bind to something else: when the join is an
   * operand, or ends in a parenthesised join of its own. The grammar allows no comma within them.
   */
  @Override
  public void unparse(SqlWriter writer, SqlCall call, int leftPrec, int rightPrec) {
    SqlJoin node = (SqlJoin) call;
    boolean isOperand = leftPrec >= getLeftPrec() || rightPrec >= getLeftPrec();
    boolean endsInJoin =
        node.getCondition() == null
            && node.getRight() instanceof SqlJoin
            && !(node.getRight() instanceof SampledJoin);
    boolean parentheses = isOperand || endsInJoin;
    SqlWriter.Frame frame =
        writer.startList(
            SqlWriter.FrameTypeEnum.FROM_LIST, parentheses ? "(" : "", parentheses ? ")" : "");
    join.unparse(writer, call, 0, 0);
    writer.endList(frame);
    ((SampledJoin) call).clause().unparse(writer, 0, 0);
  }
}
