package org.joinsample.internal.algorithm.keys;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The runs of keys in a {@link KeyTable} that share their leading columns. */
public final class KeyRuns {
  private final int @Nullable [] starts;
  private final int size;
  private final int keys;

  /** Creates runs from where each starts; with no array, each key is a run. */
  KeyRuns(int @Nullable [] starts, int size, int keys) {
    this.starts = starts;
    this.size = size;
    this.keys = keys;
  }

  /** Returns the number of runs. */
  public int size() {
    return size;
  }

  /** Returns a run's first key. Past the table's end, each further key is a run of its own. */
  public int start(int run) {
    return starts == null || run >= size ? keys + run - size : starts[run];
  }

  /** Returns the run that holds a key. */
  public int runOf(int key) {
    int found = starts == null ? key : Arrays.binarySearch(starts, 0, size, key);
    return found >= 0 ? found : -found - 2;
  }
}
