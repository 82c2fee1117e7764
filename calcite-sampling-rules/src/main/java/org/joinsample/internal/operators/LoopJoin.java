package org.joinsample.internal.operators;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.function.Function2;
import org.apache.calcite.linq4j.function.Predicate2;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.runtime.memory.ExecutionStop;
import org.jspecify.annotations.Nullable;

/** A nested loop that holds its right input, and streams its result. */
public final class LoopJoin<L, R, T> implements Enumerator<T> {
  private final Enumerator<L> lefts;
  private final List<R> rights;
  private final Predicate2<L, R> condition;
  private final Function2<@Nullable L, @Nullable R, T> joiner;
  private final boolean padsLeft;
  private final boolean padsRight;
  private final StopCheck stop;
  private final BitSet matchedRights = new BitSet();
  private @Nullable L left;
  private @Nullable T current;
  private boolean inLeftRow;
  private boolean leftMatched;
  private boolean leftsDone;
  private int next;

  private LoopJoin(
      List<R> rights,
      Enumerator<L> lefts,
      Predicate2<L, R> condition,
      Function2<@Nullable L, @Nullable R, T> joiner,
      boolean padsLeft,
      boolean padsRight,
      StopCheck stop) {
    this.lefts = lefts;
    this.rights = rights;
    this.condition = condition;
    this.joiner = joiner;
    this.padsLeft = padsLeft;
    this.padsRight = padsRight;
    this.stop = stop;
  }

  /** Returns the join. Generated code calls this. */
  public static <L, R, T> Enumerable<T> of(
      Enumerable<L> lefts,
      Enumerable<R> rights,
      Predicate2<L, R> condition,
      Function2<@Nullable L, @Nullable R, T> joiner,
      boolean padsLeft,
      boolean padsRight,
      DataContext context) {
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<T> enumerator() {
        return new LoopJoin<>(
            rights.toList(),
            lefts.enumerator(),
            condition,
            joiner,
            padsLeft,
            padsRight,
            new ExecutionStop(context));
      }
    };
  }

  @Override
  @SuppressWarnings("NullAway") // A row of one column is that column's value, which may be null.
  public boolean moveNext() {
    while (!leftsDone) {
      while (inLeftRow && next < rights.size()) {
        stop.checkpoint(next);
        R right = rights.get(next++);
        if (condition.apply(left, right)) {
          leftMatched = true;
          matchedRights.set(next - 1);
          current = joiner.apply(left, right);
          return true;
        }
      }
      if (inLeftRow && padsRight && !leftMatched) {
        inLeftRow = false;
        current = joiner.apply(left, null);
        return true;
      }
      inLeftRow = lefts.moveNext();
      leftsDone = !inLeftRow;
      left = inLeftRow ? lefts.current() : null;
      leftMatched = false;
      next = 0;
    }
    next = padsLeft ? matchedRights.nextClearBit(next) : rights.size();
    if (next >= rights.size()) {
      return false;
    }
    current = joiner.apply(null, rights.get(next++));
    return true;
  }

  @Override
  public T current() {
    return requireNonNull(current);
  }

  @Override
  public void reset() {
    throw new UnsupportedOperationException("reset");
  }

  @Override
  public void close() {
    lefts.close();
  }
}
