package org.joinsample.internal.runtime.memory;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The memory budget that one connection's queries share. Amounts are the holders' own estimates.
 */
public final class MemoryPool {
  private final long limit;
  private final AtomicLong reserved = new AtomicLong();
  private final MemoryCache cache = new MemoryCache(this::free);

  /** Creates an empty pool. */
  public MemoryPool(long limit) {
    this.limit = limit;
  }

  /** Returns the limit in bytes. */
  public long limit() {
    return limit;
  }

  /** Returns the bytes that running queries hold. */
  public long reserved() {
    return reserved.get();
  }

  /** Returns the cache that lives in the rest. */
  public MemoryCache cache() {
    return cache;
  }

  private long free() {
    return limit - reserved.get();
  }

  boolean tryReserve(long bytes) {
    long before = reserved.getAndUpdate(held -> bytes > limit - held ? held : held + bytes);
    cache.giveWay();
    return bytes <= limit - before;
  }

  void release(long bytes) {
    reserved.addAndGet(-bytes);
  }
}
