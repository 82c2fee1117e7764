package org.joinsample.internal.runtime.memory;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Values that are kept for later queries, in the part of a {@link MemoryPool} that no query holds.
 * Those that were used least recently go first.
 */
public final class MemoryCache {
  private final LongSupplier room;
  private final Map<Object, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private long bytes;

  private record Entry(Object value, long bytes) {}

  MemoryCache(LongSupplier room) {
    this.room = room;
  }

  /** Returns a cached value, or null. */
  public synchronized <T> @Nullable T get(Object key, Class<T> type) {
    Entry entry = entries.get(key);
    return entry == null ? null : type.cast(entry.value());
  }

  /** Caches a value if it fits. */
  public synchronized void put(Object key, Object value, long valueBytes) {
    Entry old = entries.remove(key);
    bytes -= old == null ? 0 : old.bytes();
    if (valueBytes <= room.getAsLong()) {
      entries.put(key, new Entry(value, valueBytes));
      bytes += valueBytes;
      giveWay();
    }
  }

  /** Drops everything. */
  public synchronized void clear() {
    entries.clear();
    bytes = 0;
  }

  /** Drops values until the rest fit the room that is left. */
  synchronized void giveWay() {
    for (Iterator<Entry> oldest = entries.values().iterator();
        bytes > room.getAsLong() && oldest.hasNext();
        oldest.remove()) {
      bytes -= oldest.next().bytes();
    }
  }
}
