package org.joinsample.internal.convert;

import java.util.EnumSet;
import java.util.function.Consumer;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.joinsample.Allocation;
import org.joinsample.ErrorCode;
import org.joinsample.internal.sql.ClauseSyntax;
import org.joinsample.internal.sql.SampleFunctions;
import org.joinsample.internal.sql.SampledJoin;
import org.joinsample.internal.sql.SqlEstimateFunction;
import org.jspecify.annotations.Nullable;

/** Checks that one SELECT uses the sample functions only where there is a sample to describe. */
final class FunctionPlacement {
  private FunctionPlacement() {}

  static void check(SqlSelect select) {
    refuseBeforeSample(select.getFrom(), "FROM or ON");
    refuseBeforeSample(select.getWhere(), "WHERE");
    for (SqlNode part : select.getOperandList()) {
      forEachCall(part, call -> checkCall(call, select.getFrom()));
    }
  }

  private static void refuseBeforeSample(@Nullable SqlNode part, String place) {
    forEachCall(
        part,
        call -> {
          if (SampleFunctions.needsSample(call)) {
            throw ClauseSyntax.error(
                ErrorCode.FUNCTION_BEFORE_SAMPLE.exception(name(call), place),
                call.getParserPosition());
          }
        });
  }

  private static void checkCall(SqlCall call, @Nullable SqlNode from) {
    if (call.isA(EnumSet.of(SqlKind.OVER, SqlKind.WITHIN_DISTINCT))) {
      SqlNode inner = call.operand(0);
      if ((inner.getKind() == SqlKind.FILTER ? ((SqlCall) inner).operand(0) : inner)
              instanceof SqlCall estimate
          && estimate.getOperator() instanceof SqlEstimateFunction) {
        throw ClauseSyntax.error(
            ErrorCode.ESTIMATE_AS_WINDOW.exception(name(estimate), call.getOperator().getName()),
            call.getParserPosition());
      }
    }
    if (!SampleFunctions.needsSample(call)) {
      return;
    }
    if (!(from instanceof SampledJoin sampled)) {
      throw withoutSample(call);
    }
    Allocation allocation = sampled.clause().spec().allocation();
    if (allocation != Allocation.UNBIASED) {
      throw ClauseSyntax.error(
          ErrorCode.FUNCTION_WITH_BIASED_ALLOCATION.exception(name(call), allocation),
          call.getParserPosition());
    }
  }

  static RuntimeException withoutSample(SqlCall call) {
    return ClauseSyntax.error(
        ErrorCode.FUNCTION_WITHOUT_SAMPLE.exception(name(call)), call.getParserPosition());
  }

  private static String name(SqlCall call) {
    return call.getOperator().getName() + (call.operandCount() == 0 ? "()" : "");
  }

  /** Visits calls, but not those of a nested SELECT, which is checked on its own. */
  private static void forEachCall(@Nullable SqlNode node, Consumer<SqlCall> action) {
    if (node instanceof SqlNodeList list) {
      list.forEach(item -> forEachCall(item, action));
    } else if (node instanceof SqlCall call && !(node instanceof SqlSelect)) {
      action.accept(call);
      call.getOperandList().forEach(operand -> forEachCall(operand, action));
    }
  }
}
