package org.joinsample.internal.runtime.memory;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One connection's memory budget, shared by running queries and by a cache that gives way to them.
 * Amounts are the holders' own estimates.
 */
public final class MemoryPool {
  private final long limit;
  private final Map<Object, Cached> cache = new LinkedHashMap<>(16, 0.75f, true);
  private long reserved;
  private long cached;

  private record Cached(Object value, long bytes) {}

  /** Creates an empty pool. */
  public MemoryPool(long limit) {
    this.limit = limit;
  }

  /** Returns the limit in bytes. */
  public long limit() {
    return limit;
  }

  /** Returns the bytes that running queries hold. */
  public synchronized long reserved() {
    return reserved;
  }

  synchronized boolean tryReserve(long bytes) {
    if (!makeRoom(bytes)) {
      return false;
    }
    reserved += bytes;
    return true;
  }

  synchronized void release(long bytes) {
    reserved -= bytes;
  }

  /** Returns a cached value, or null. */
  public synchronized <T> @Nullable T get(Object key, Class<T> type) {
    Cached entry = cache.get(key);
    return entry == null ? null : type.cast(entry.value());
  }

  /** Caches a value if it fits, dropping those that were used least recently. */
  public synchronized void put(Object key, Object value, long bytes) {
    Cached old = cache.remove(key);
    cached -= old == null ? 0 : old.bytes();
    if (makeRoom(bytes)) {
      cache.put(key, new Cached(value, bytes));
      cached += bytes;
    }
  }

  /** Drops everything that is cached. */
  public synchronized void clear() {
    cache.clear();
    cached = 0;
  }

  private boolean makeRoom(long bytes) {
    if (bytes > limit - reserved) {
      return false;
    }
    Iterator<Cached> oldest = cache.values().iterator();
    while (bytes > limit - reserved - cached) {
      cached -= oldest.next().bytes();
      oldest.remove();
    }
    return true;
  }
}
