package org.joinsample.internal.remote.lower;

import java.math.BigDecimal;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.algorithm.method.SampleSize;

/**
 * A clause's seed and size as expressions: literals, or parameters that are bound later.
 *
 * @param seed a BIGINT
 * @param amount a DOUBLE: the number of rows, or the numerator of the share of the join
 * @param per a DOUBLE: the share's denominator. As a fraction, 0.15% of 1,000 is exactly 1.5
 */
public record Operands(RexNode seed, RexNode amount, RexNode per) {
  /** Past this many decimals a share's terms would not be exact as doubles anyway. */
  private static final int EXACT_DECIMALS = 13;

  /** Creates literals. */
  public static Operands of(RexBuilder builder, long seed, SampleSize size) {
    BigDecimal value = size.value().stripTrailingZeros();
    int decimals = value.scale() > EXACT_DECIMALS ? 0 : Math.max(0, value.scale());
    RelDataType type = builder.getTypeFactory().createSqlType(SqlTypeName.DOUBLE);
    return new Operands(
        builder.makeBigintLiteral(BigDecimal.valueOf(seed)),
        builder.makeApproxLiteral(
            Math.min(value.scaleByPowerOfTen(decimals).doubleValue(), 1e40), type),
        builder.makeApproxLiteral(Math.pow(10, decimals + 2), type));
  }
}
