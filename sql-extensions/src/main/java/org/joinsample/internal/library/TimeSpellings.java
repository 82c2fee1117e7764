package org.joinsample.internal.library;

import java.math.BigDecimal;
import java.util.Set;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIntervalLiteral;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.parser.SqlParserUtil;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.ErrorCode;
import org.joinsample.internal.functions.TimeTypes;

/** Rewrites the ways to write a time in which Calcite would lose digits of a second. */
final class TimeSpellings {
  private TimeSpellings() {}

  /** A TIME or TIMESTAMP without a precision has microseconds, or as much as a literal needs. */
  static SqlNode cast(SqlCall call) {
    if (call.operand(1) instanceof SqlDataTypeSpec type
        && type.getTypeNameSpec() instanceof SqlBasicTypeNameSpec name
        && name.getPrecision() == RelDataType.PRECISION_NOT_SPECIFIED
        && name.getTypeName().getSimple().startsWith("TIME")) {
      SqlTypeName time = SqlTypeName.valueOf(name.getTypeName().getSimple());
      int digits =
          call.operand(0) instanceof SqlCharStringLiteral text
              ? TimeTypes.digits(text.getValueAs(String.class))
              : TimeTypes.MICROS;
      call.setOperand(
          1,
          new SqlDataTypeSpec(
              new SqlBasicTypeNameSpec(time, digits, name.getParserPos()),
              type.getParserPosition()));
    }
    return call;
  }

  /** Calcite reads three digits of an interval's seconds, and drops the rest. */
  static SqlNode interval(SqlIntervalLiteral literal, boolean fineTimes) {
    SqlIntervalLiteral.IntervalValue written =
        literal.getValueAs(SqlIntervalLiteral.IntervalValue.class);
    String text = written.getIntervalLiteral().strip();
    int digits = TimeTypes.digits(text);
    if (digits <= TimeTypes.MILLIS || !text.matches("[^.]*\\.\\d{1,9}")) {
      return literal;
    } else if (!fineTimes) {
      throw ErrorCode.INVALID_VALUE.exception(
          "INTERVAL", "'" + text + "'", "whole milliseconds under this type system");
    }
    int point = text.indexOf('.');
    long wholeMillis =
        SqlParserUtil.intervalToMillis(text.substring(0, point), written.getIntervalQualifier());
    BigDecimal seconds =
        BigDecimal.valueOf(Math.abs(wholeMillis) / 1000)
            .add(new BigDecimal("0" + text.substring(point)));
    return span(
        (written.getSign() < 0) != text.startsWith("-") ? seconds.negate() : seconds,
        digits,
        literal.getParserPosition());
  }

  private static SqlNode span(BigDecimal seconds, int digits, SqlParserPos pos) {
    return DateLibrary.FINE_INTERVAL.createCall(
        pos,
        SqlLiteral.createExactNumeric(seconds.toPlainString(), pos),
        SqlLiteral.createExactNumeric(String.valueOf(digits), pos));
  }

  /** Calcite's TIMESTAMPADD and TIMESTAMPDIFF count whole milliseconds, whatever their unit. */
  static SqlNode inMicroseconds(SqlCall call) {
    if (!call.isA(Set.of(SqlKind.TIMESTAMP_ADD, SqlKind.TIMESTAMP_DIFF))
        || call.operandCount() != 3
        || !(call.operand(0) instanceof SqlIntervalQualifier unit)
        || unit.getStartUnit() != TimeUnit.MICROSECOND) {
      return call;
    }
    SqlParserPos pos = call.getParserPosition();
    if (call.getKind() == SqlKind.TIMESTAMP_DIFF) {
      return DateLibrary.DATE_DIFF.createCall(
          pos, SqlLiteral.createCharString("microsecond", pos), call.operand(1), call.operand(2));
    }
    SqlNode one = span(BigDecimal.valueOf(1, TimeTypes.MICROS), TimeTypes.MICROS, pos);
    return SqlStdOperatorTable.PLUS.createCall(
        pos, call.operand(2), SqlStdOperatorTable.MULTIPLY.createCall(pos, one, call.operand(1)));
  }
}
