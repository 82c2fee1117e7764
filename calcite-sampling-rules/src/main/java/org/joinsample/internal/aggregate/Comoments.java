package org.joinsample.internal.aggregate;

import java.util.function.Function;
import org.joinsample.internal.values.Arithmetic;
import org.jspecify.annotations.Nullable;

/**
 * The means of pairs (y, x), and the sums of their centred squares and products, from which
 * covariances, correlations and regression lines follow. They are updated around the running means
 * (Welford, 1962), so a large mean costs no digits, and equal values have a spread of exactly 0.
 */
final class Comoments implements Accumulator {
  private final Function<Comoments, @Nullable Double> statistic;
  private long count;
  private double meanX;
  private double meanY;
  private double xx;
  private double yy;
  private double xy;

  Comoments(Function<Comoments, @Nullable Double> statistic) {
    this.statistic = statistic;
  }

  @Override
  public void add(Object value, Object second) {
    double y = ((Number) value).doubleValue();
    double x = ((Number) second).doubleValue();
    double stepX = Arithmetic.minus(x, meanX);
    double stepY = Arithmetic.minus(y, meanY);
    count++;
    meanX += stepX / count;
    meanY += stepY / count;
    xx = Arithmetic.plus(xx, Arithmetic.times(stepX, x - meanX));
    yy = Arithmetic.plus(yy, Arithmetic.times(stepY, y - meanY));
    xy = Arithmetic.plus(xy, Arithmetic.times(stepX, y - meanY));
  }

  @Override
  public @Nullable Object result() {
    return count == 0 ? null : statistic.apply(this);
  }

  double squaresOfX() {
    return xx;
  }

  double squaresOfY() {
    return yy;
  }

  double populationCovariance() {
    return xy / count;
  }

  @Nullable Double sampleCovariance() {
    return count < 2 ? null : xy / (count - 1);
  }

  @Nullable Double correlation() {
    return xx == 0 || yy == 0
        ? null
        : Math.max(-1, Math.min(1, xy / (Math.sqrt(xx) * Math.sqrt(yy))));
  }

  @Nullable Double slope() {
    return xx == 0 ? null : xy / xx;
  }

  @Nullable Double intercept() {
    return xx == 0 ? null : meanY - meanX * (xy / xx);
  }

  @Nullable Double determination() {
    return xx == 0 ? null : yy == 0 ? 1 : (xy / xx) * (xy / yy);
  }
}
