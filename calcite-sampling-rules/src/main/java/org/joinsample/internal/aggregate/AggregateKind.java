package org.joinsample.internal.aggregate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.joinsample.internal.values.ValueOrder;
import org.jspecify.annotations.Nullable;

/** The aggregate functions that joinsample computes itself. Most have their SQL names. */
public enum AggregateKind {
  COUNT(Count::new),
  SUM(() -> new Sum(false)),
  SUM_OR_ZERO(() -> new Sum(false)),
  AVG(() -> new Sum(true)),
  MIN(() -> new Fold(ValueOrder::least)),
  MAX(() -> new Fold(ValueOrder::greatest)),
  VAR_POP(() -> new Variance(false, false)),
  VAR_SAMP(() -> new Variance(true, false)),
  STDDEV_POP(() -> new Variance(false, true)),
  STDDEV_SAMP(() -> new Variance(true, true)),
  COVAR_POP(() -> new Comoments(Comoments::populationCovariance)),
  COVAR_SAMP(() -> new Comoments(Comoments::sampleCovariance)),
  CORR(() -> new Comoments(Comoments::correlation)),
  REGR_SXX(() -> new Comoments(Comoments::squaresOfX)),
  REGR_SYY(() -> new Comoments(Comoments::squaresOfY)),
  REGR_SLOPE(() -> new Comoments(Comoments::slope)),
  REGR_INTERCEPT(() -> new Comoments(Comoments::intercept)),
  REGR_R2(() -> new Comoments(Comoments::determination)),
  MEDIAN(Percentile::median),
  QUANTILE_CONT(() -> new Percentile(true, false)),
  QUANTILE_DISC(() -> new Percentile(false, false)),
  QUANTILE_CONT_DESC(() -> new Percentile(true, true)),
  QUANTILE_DISC_DESC(() -> new Percentile(false, true)),
  LISTAGG(Concatenation::new),
  ARRAY_AGG(Elements::new);

  @SuppressWarnings("ImmutableEnumChecker") // Each is a constructor.
  private final Supplier<Accumulator> factory;

  AggregateKind(Supplier<Accumulator> factory) {
    this.factory = factory;
  }

  Accumulator start() {
    return factory.get();
  }

  /** Counts its rows. */
  private static final class Count implements Accumulator {
    private long count;

    @Override
    public void add(Object value, Object second) {
      count++;
    }

    @Override
    public Object result() {
      return count;
    }
  }

  /** Keeps the one value that a choice between two leaves. */
  private static final class Fold implements Accumulator {
    private final BinaryOperator<@Nullable Object> choice;
    private @Nullable Object kept;

    Fold(BinaryOperator<@Nullable Object> choice) {
      this.choice = choice;
    }

    @Override
    public void add(Object value, Object second) {
      kept = choice.apply(kept, value);
    }

    @Override
    public @Nullable Object result() {
      return kept;
    }
  }

  /** Lists its values. It alone takes NULLs, so each value comes in an Optional. */
  private static final class Elements implements Accumulator {
    private final List<@Nullable Object> values = new ArrayList<>();

    @Override
    public void add(Object value, Object second) {
      values.add(((Optional<?>) value).orElse(null));
    }

    @Override
    public @Nullable Object result() {
      return values.isEmpty() ? null : new ArrayList<>(values);
    }
  }

  /** Joins texts. The second argument stands before each but the first. */
  private static final class Concatenation implements Accumulator {
    private @Nullable StringBuilder text;

    @Override
    public void add(Object value, Object second) {
      text = (text == null ? new StringBuilder() : text.append(second)).append(value);
    }

    @Override
    public @Nullable Object result() {
      return text == null ? null : text.toString();
    }
  }
}
