package org.joinsample.statistics;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** Rows per key. A key has one value for each column that was asked for, in that order. */
public final class KeyCounts {
  private final Map<? extends List<? extends @Nullable Object>, ? extends Number> counts;
  private final boolean complete;
  private final @Nullable Object version;

  private KeyCounts(
      Map<? extends List<? extends @Nullable Object>, ? extends Number> counts,
      boolean complete,
      @Nullable Object version) {
    this.counts = requireNonNull(counts, "counts");
    this.complete = complete;
    this.version = version;
  }

  /** Returns the counts of every key, those with NULLs included. The map is not copied. */
  public static KeyCounts ofAllKeys(
      Map<? extends List<? extends @Nullable Object>, ? extends Number> counts) {
    return new KeyCounts(counts, true, null);
  }

  /** Returns the counts of the frequent keys only. The map is not copied. */
  public static KeyCounts ofFrequentKeys(
      Map<? extends List<? extends @Nullable Object>, ? extends Number> counts) {
    return new KeyCounts(counts, false, null);
  }

  /** Returns these counts, marked as exact for one version of the table. */
  public KeyCounts withVersion(Object version) {
    return new KeyCounts(counts, complete, requireNonNull(version, "version"));
  }

  /** Returns whether every key is listed. */
  public boolean isComplete() {
    return complete;
  }

  /** Returns the table version that the counts describe, or null if that is not known. */
  public @Nullable Object version() {
    return version;
  }

  /** Gives each key and its count to an action. */
  public void forEach(ObjLongConsumer<List<? extends @Nullable Object>> action) {
    counts.forEach((key, count) -> action.accept(key, count.longValue()));
  }
}
