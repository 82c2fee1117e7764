package org.joinsample.internal.aggregate;

import java.math.BigDecimal;
import java.math.MathContext;
import org.joinsample.internal.values.Arithmetic;
import org.joinsample.internal.values.NumberCasts;
import org.jspecify.annotations.Nullable;

/**
 * A variance or a standard deviation. Exact numbers keep exact sums, from which the textbook
 * formula loses nothing. Doubles go through {@link Comoments}.
 */
final class Variance implements Accumulator {
  private static final MathContext ROOT_DIGITS = new MathContext(20);

  private final boolean ofSample;
  private final boolean root;
  private final Comoments doubles = new Comoments(Comoments::squaresOfX);
  private long count;
  private BigDecimal sum = BigDecimal.ZERO;
  private BigDecimal squares = BigDecimal.ZERO;

  Variance(boolean ofSample, boolean root) {
    this.ofSample = ofSample;
    this.root = root;
  }

  @Override
  public void add(Object value, Object second) {
    count++;
    if (value instanceof Double || value instanceof Float) {
      doubles.add(value, value);
    } else {
      BigDecimal exact = NumberCasts.exact(value);
      sum = sum.add(exact);
      squares = squares.add(exact.multiply(exact));
    }
  }

  @Override
  public @Nullable Object result() {
    long freedom = ofSample ? count - 1 : count;
    if (freedom <= 0) {
      return null;
    } else if (doubles.result() instanceof Double spread) {
      return root ? Math.sqrt(spread / freedom) : spread / freedom;
    }
    BigDecimal rows = BigDecimal.valueOf(count);
    BigDecimal spread = rows.multiply(squares).subtract(sum.multiply(sum));
    BigDecimal pairs = rows.multiply(BigDecimal.valueOf(freedom));
    if (!root) {
      return Arithmetic.divide(spread, pairs);
    }
    BigDecimal deviation = spread.divide(pairs, MathContext.DECIMAL128).sqrt(ROOT_DIGITS);
    return NumberCasts.trimmed(deviation);
  }
}
