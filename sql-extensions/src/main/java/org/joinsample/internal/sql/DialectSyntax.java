package org.joinsample.internal.sql;

import com.google.common.collect.ImmutableMap;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.sql.SqlBinaryOperator;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.parser.SqlParserUtil;
import org.joinsample.ErrorCode;
import org.joinsample.internal.time.FineTime;
import org.jspecify.annotations.Nullable;

/** What the grammar needs for PostgreSQL's spellings of casts, intervals and powers. */
public final class DialectSyntax {
  /**
   * The operator {@code ^}, which binds more tightly than a product. Calcite's is a bitwise XOR.
   */
  public static final SqlBinaryOperator POWER =
      new SqlBinaryOperator("^", SqlKind.OTHER, 70, true, null, null, null) {
        @Override
        public SqlCall createCall(
            @Nullable SqlLiteral quantifier, SqlParserPos pos, @Nullable SqlNode... operands) {
          return SqlStdOperatorTable.POWER.createCall(quantifier, pos, operands);
        }
      };

  private static final Pattern PART =
      Pattern.compile(
          "\\s*([+-]?\\d{1,9}(?:\\.\\d{1,9})?)\\s*([a-z]+?)s?(?=\\s|$)\\s*",
          Pattern.CASE_INSENSITIVE);
  private static final ImmutableMap<String, Long> MONTHS =
      ImmutableMap.of("year", 12L, "quarter", 3L, "month", 1L, "mon", 1L);
  private static final ImmutableMap<String, Long> MICROS =
      ImmutableMap.of(
          "week",
          604_800_000_000L,
          "day",
          86_400_000_000L,
          "hour",
          3_600_000_000L,
          "minute",
          60_000_000L,
          "min",
          60_000_000L,
          "second",
          1_000_000L,
          "sec",
          1_000_000L,
          "millisecond",
          1000L,
          "microsecond",
          1L);

  private DialectSyntax() {}

  /** Applies {@code ::} to the last operand of an expression that is still a flat list. */
  public static void cast(List<Object> items, SqlDataTypeSpec type) {
    int start = items.size() - 1;
    while (start >= 2
        && items.get(start - 1) instanceof SqlParserUtil.ToTreeListItem item
        && item.getOperator().getKind().belongsTo(Set.of(SqlKind.ITEM, SqlKind.DOT))) {
      start -= 2;
    }
    boolean operand =
        items.get(start) instanceof SqlNode && !(items.get(start) instanceof SqlNodeList);
    List<Object> tail = items.subList(operand ? start : 0, items.size());
    SqlNode value = SqlParserUtil.toTree(new ArrayList<>(tail));
    tail.clear();
    items.add(
        SqlStdOperatorTable.CAST.createCall(
            value.getParserPosition().plus(type.getParserPosition()), value, type));
  }

  /** Reads an interval that names its units, as in {@code '1 hour 30 minutes'}. */
  public static SqlLiteral interval(String text, SqlParserPos pos) {
    BigDecimal months = BigDecimal.ZERO;
    BigDecimal micros = BigDecimal.ZERO;
    Matcher part = PART.matcher(text);
    for (int at = 0; at < text.length(); at = part.end()) {
      String unit =
          part.region(at, text.length()).lookingAt() ? part.group(2).toLowerCase(Locale.ROOT) : "";
      if (!MONTHS.containsKey(unit) && !MICROS.containsKey(unit)) {
        throw invalid(
            text, "numbers with units from years to microseconds, as in '2 days 3 hours'", pos);
      }
      BigDecimal amount = new BigDecimal(part.group(1));
      months = months.add(amount.multiply(BigDecimal.valueOf(MONTHS.getOrDefault(unit, 0L))));
      micros = micros.add(amount.multiply(BigDecimal.valueOf(MICROS.getOrDefault(unit, 0L))));
    }
    if ((months.signum() != 0 && micros.signum() != 0)
        || months.stripTrailingZeros().scale() > 0
        || micros.stripTrailingZeros().scale() > 0) {
      throw invalid(
          text, "whole months or whole microseconds; add two intervals to have both", pos);
    } else if (months.signum() != 0) {
      return SqlLiteral.createInterval(
          months.signum(),
          months.abs().toBigInteger().toString(),
          new SqlIntervalQualifier(TimeUnit.MONTH, null, pos),
          pos);
    }
    Duration span = FineTime.ofSeconds(micros.abs().movePointLeft(6)).toDuration();
    int sign = micros.signum() < 0 ? -1 : 1;
    if (span.equals(Duration.ofDays(span.toDays()))) {
      return SqlLiteral.createInterval(
          sign,
          String.valueOf(span.toDays()),
          new SqlIntervalQualifier(TimeUnit.DAY, null, pos),
          pos);
    }
    String clock =
        String.format(
                Locale.ROOT,
                "%d %d:%02d:%02d.%06d",
                span.toDays(),
                span.toHoursPart(),
                span.toMinutesPart(),
                span.toSecondsPart(),
                span.toNanosPart() / 1000)
            .replaceFirst("000$", "");
    return SqlLiteral.createInterval(
        sign, clock, new SqlIntervalQualifier(TimeUnit.DAY, TimeUnit.SECOND, pos), pos);
  }

  private static RuntimeException invalid(String text, String expected, SqlParserPos pos) {
    return ClauseSyntax.error(
        ErrorCode.INVALID_VALUE.exception("INTERVAL", "'" + text + "'", expected), pos);
  }
}
