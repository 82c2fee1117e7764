package org.joinsample.internal.algorithm.count;

import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.algorithm.keys.KeyColumn;
import org.joinsample.internal.algorithm.keys.KeyMatch;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.jspecify.annotations.Nullable;

/** A condition that the join tree leaves out. It depends on the inputs' keys alone. */
public sealed interface Condition {
  /** Returns whether it holds for one key of each input. */
  boolean test(int[] keys);

  /** Returns whether it reads an input. */
  boolean reads(int input);

  /** Returns whether all conditions hold. */
  static boolean all(Condition[] conditions, int[] keys) {
    for (Condition condition : conditions) {
      if (!condition.test(keys)) {
        return false;
      }
    }
    return true;
  }

  /** An equality that closes a cycle. */
  record Cycle(int left, int right, KeyMatch match) implements Condition {
    @Override
    public boolean test(int[] keys) {
      int id = match.ids(true)[keys[left]];
      return id >= 0 && id == match.ids(false)[keys[right]];
    }

    @Override
    public boolean reads(int input) {
      return input == left || input == right;
    }
  }

  /** Any other predicate. Not for several threads at once. */
  final class Residual implements Condition {
    private final int[] inputs;
    private final KeyColumn[] columns;
    private final Predicate<@Nullable Object[]> predicate;
    private final int[] lastKeys;
    private final @Nullable Object[] arguments;

    Residual(
        List<JoinGraph.ColumnRef> refs,
        List<KeyTable> tables,
        Predicate<@Nullable Object[]> predicate) {
      this.inputs = refs.stream().mapToInt(JoinGraph.ColumnRef::input).toArray();
      this.columns =
          refs.stream()
              .map(r -> tables.get(r.input()).column(r.column()))
              .toArray(KeyColumn[]::new);
      this.predicate = predicate;
      this.arguments = new Object[inputs.length];
      this.lastKeys = new int[inputs.length];
      Arrays.fill(lastKeys, -1);
    }

    @Override
    public boolean test(int[] keys) {
      for (int i = 0; i < inputs.length; i++) {
        if (lastKeys[i] != keys[inputs[i]]) {
          lastKeys[i] = keys[inputs[i]];
          arguments[i] = columns[i].value(lastKeys[i]);
        }
      }
      return predicate.test(arguments);
    }

    @Override
    public boolean reads(int input) {
      return Ints.contains(inputs, input);
    }
  }
}
