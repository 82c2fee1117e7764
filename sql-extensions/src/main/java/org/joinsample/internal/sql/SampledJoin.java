package org.joinsample.internal.sql;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlAsofJoin;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.util.SqlShuttle;
import org.joinsample.ErrorCode;

/**
 * A join with the clause as its last operand. It is a {@link SqlJoin}, so that names resolve as
 * they do in any join, and its operator rebuilds it, so that it survives a {@link SqlShuttle}.
 */
public sealed interface SampledJoin permits SampledJoin.Plain, SampledJoin.Asof {
  /** Returns the clause. */
  SqlSampleClause clause();

  /** Attaches a clause to what precedes it. */
  static SqlJoin of(SqlNode from, SqlSampleClause clause) {
    if (from instanceof SampledJoin) {
      throw ClauseSyntax.error(ErrorCode.CLAUSE_REPEATED.exception(), clause.getParserPosition());
    }
    if (from instanceof SqlJoin join) {
      return join instanceof SqlAsofJoin asof ? new Asof(asof, clause) : new Plain(join, clause);
    }
    SqlNode named = from.getKind() == SqlKind.AS ? ((SqlCall) from).operand(1) : from;
    String name = named instanceof SqlIdentifier ? "'" + named + "'" : "before it";
    throw ClauseSyntax.error(ErrorCode.NOT_A_JOIN.exception(name), clause.getParserPosition());
  }

  private static List<SqlNode> operands(List<SqlNode> ofJoin, SqlSampleClause clause) {
    List<SqlNode> operands = new ArrayList<>(ofJoin);
    operands.add(clause);
    return operands;
  }

  /** Any join but ASOF. */
  final class Plain extends SqlJoin implements SampledJoin {
    private final SqlSampleClause clause;

    private Plain(SqlJoin join, SqlSampleClause clause) {
      super(
          join.getParserPosition(),
          join.getLeft(),
          join.isNaturalNode(),
          join.getJoinTypeNode(),
          join.getRight(),
          join.getConditionTypeNode(),
          join.getCondition());
      this.clause = clause;
    }

    @Override
    public SqlSampleClause clause() {
      return clause;
    }

    @Override
    public SqlOperator getOperator() {
      return new SampledJoinOperator(super.getOperator());
    }

    @Override
    public List<SqlNode> getOperandList() {
      return operands(super.getOperandList(), clause);
    }

    @Override
    public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
      getOperator().unparse(writer, this, leftPrec, rightPrec);
    }
  }

  /** An ASOF join, which Calcite knows by its class. */
  final class Asof extends SqlAsofJoin implements SampledJoin {
    private final SqlSampleClause clause;

    private Asof(SqlAsofJoin join, SqlSampleClause clause) {
      super(
          join.getParserPosition(),
          join.getLeft(),
          join.isNaturalNode(),
          join.getJoinTypeNode(),
          join.getRight(),
          join.getConditionTypeNode(),
          join.getCondition(),
          join.getMatchCondition());
      this.clause = clause;
    }

    @Override
    public SqlSampleClause clause() {
      return clause;
    }

    @Override
    public SqlOperator getOperator() {
      return new SampledJoinOperator(super.getOperator());
    }

    @Override
    public List<SqlNode> getOperandList() {
      return operands(super.getOperandList(), clause);
    }

    @Override
    public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
      getOperator().unparse(writer, this, leftPrec, rightPrec);
    }
  }
}
