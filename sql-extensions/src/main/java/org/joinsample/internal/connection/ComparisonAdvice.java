package org.joinsample.internal.connection;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.DelegatingEnumerator;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.RelNode;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.operators.EnumerableRowOperator;
import org.joinsample.internal.operators.RowOperation;
import org.jspecify.annotations.Nullable;

/**
 * Passes a statement's rows on. If a text turns out to be no number or date, it adds the
 * comparisons that made it one, since the user wrote no cast.
 */
record ComparisonAdvice(String text) implements RowOperation {
  /** Travels with an error, among those that it suppressed. */
  static final class Note extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Note(String text) {
      super(text, null, false, false);
    }
  }

  /** Returns an enumerable plan with the advice, if there is any. */
  static RelNode over(RelNode plan, Set<String> advice) {
    return advice.isEmpty()
        ? plan
        : new EnumerableRowOperator(
            List.of(plan),
            plan.getRowType(),
            new ComparisonAdvice(String.join(" ", advice)),
            List.of());
  }

  @Override
  public Enumerable<@Nullable Object[]> run(Invocation invocation) {
    Enumerable<@Nullable Object[]> rows = advising(() -> invocation.rows(0));
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<@Nullable Object[]> enumerator() {
        return new DelegatingEnumerator<>(advising(rows::enumerator)) {
          @Override
          public boolean moveNext() {
            return advising(delegate::moveNext);
          }

          @Override
          public @Nullable Object[] current() {
            return advising(delegate::current);
          }
        };
      }
    };
  }

  private <T> T advising(Supplier<T> step) {
    try {
      return step.get();
    } catch (JoinSampleException e) {
      if (e.code() == ErrorCode.INVALID_TEXT) {
        e.addSuppressed(new Note(text));
      }
      throw e;
    }
  }
}
