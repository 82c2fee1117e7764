package org.joinsample.internal.sql;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.util.UnmodifiableArrayList;
import org.joinsample.Allocation;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.SampleMethod;
import org.joinsample.SampleSpec;
import org.joinsample.SizeUnit;
import org.jspecify.annotations.Nullable;

/** The parse tree of {@code TABLESAMPLE JOIN ...}. Options that were not written are null. */
public final class SqlSampleClause extends SqlCall {
  private static final int METHOD = 0;
  private static final int SIZE = 1;
  private static final int UNIT = 2;
  private static final int REPLACEMENT = 3;
  private static final int ALLOCATION = 4;
  private static final int SEED = 5;

  private static final SqlOperator OPERATOR =
      new SqlSpecialOperator("TABLESAMPLE JOIN", SqlKind.OTHER) {
        @Override
        public SqlCall createCall(
            @Nullable SqlLiteral qualifier, SqlParserPos pos, @Nullable SqlNode... operands) {
          return new SqlSampleClause(pos, operands);
        }

        /** Every validator comes here first. A stock one would go on as if the join were plain. */
        @Override
        public SqlNode rewriteCall(SqlValidator validator, SqlCall call) {
          if (!(validator instanceof SampleAwareValidator)) {
            throw ClauseSyntax.error(
                ErrorCode.UNSUPPORTED_PLANNER.exception("validator"), call.getParserPosition());
          }
          return call;
        }
      };

  private final @Nullable SqlNode[] operands;

  /** Creates a clause from its method, size, unit, replacement, allocation and seed. */
  public SqlSampleClause(SqlParserPos pos, @Nullable SqlNode... operands) {
    super(pos);
    this.operands = operands.clone();
  }

  @Override
  public SqlOperator getOperator() {
    return OPERATOR;
  }

  @Override
  public List<SqlNode> getOperandList() {
    return UnmodifiableArrayList.of(operands);
  }

  @Override
  public void setOperand(int i, @Nullable SqlNode operand) {
    operands[i] = operand;
  }

  /** Returns the size: a literal or a parameter. */
  public SqlNode size() {
    return requireNonNull(operands[SIZE]);
  }

  /** Returns the seed, if there is one. */
  public @Nullable SqlNode seed() {
    return operands[SEED];
  }

  /** Returns the options, or fails at the one that does not go with the others. */
  public SampleSpec spec() {
    SampleMethod method = option(METHOD, SampleMethod.class, SampleMethod.GROUP);
    Allocation allocation = option(ALLOCATION, Allocation.class, Allocation.UNBIASED);
    try {
      if (operands[ALLOCATION] != null && method != SampleMethod.MAXRAND) {
        throw ErrorCode.ALLOCATION_NEEDS_MAXRAND.exception(allocation, method);
      }
      return new SampleSpec(method, unit(), option(REPLACEMENT, Boolean.class, false), allocation);
    } catch (JoinSampleException e) {
      int culprit =
          switch (e.code()) {
            case REPLACEMENT_WITH_MAXRAND -> REPLACEMENT;
            case INPUT_ROWS_NEEDS_MAXRAND -> UNIT;
            default -> ALLOCATION;
          };
      throw ClauseSyntax.error(e, requireNonNull(operands[culprit]).getParserPosition());
    }
  }

  private SizeUnit unit() {
    return option(UNIT, SizeUnit.class, SizeUnit.ROWS);
  }

  private <T> T option(int index, Class<T> type, T absent) {
    return operands[index] instanceof SqlLiteral literal ? literal.getValueAs(type) : absent;
  }

  @Override
  public void unparse(SqlWriter writer, int leftPrec, int rightPrec) {
    writer.sep("TABLESAMPLE JOIN");
    SqlWriter.Frame method = writer.startList("(", ")");
    writer.keyword(option(METHOD, SampleMethod.class, SampleMethod.GROUP).name());
    writer.endList(method);
    size().unparse(writer, 0, 0);
    if (operands[UNIT] != null) {
      writer.keyword(unit().sql());
    }
    if (operands[REPLACEMENT] != null) {
      writer.keyword(
          option(REPLACEMENT, Boolean.class, false) ? "WITH REPLACEMENT" : "WITHOUT REPLACEMENT");
    }
    if (operands[ALLOCATION] != null) {
      writer.keyword("ALLOCATION " + option(ALLOCATION, Allocation.class, Allocation.UNBIASED));
    }
    SqlNode seed = seed();
    if (seed != null) {
      writer.keyword("REPEATABLE");
      SqlWriter.Frame frame = writer.startList("(", ")");
      seed.unparse(writer, 0, 0);
      writer.endList(frame);
    }
  }
}
