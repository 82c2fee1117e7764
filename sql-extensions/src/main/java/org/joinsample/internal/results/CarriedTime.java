package org.joinsample.internal.results;

import java.math.BigDecimal;
import org.joinsample.internal.time.FineTime;

/**
 * A fine time on its way through Avatica, which takes a time for a number of milliseconds. It is
 * that number, and has the whole value beside it.
 */
public final class CarriedTime extends BigDecimal {
  private static final long serialVersionUID = 1L;

  private final transient FineTime time;

  /** Wraps a value. */
  public CarriedTime(FineTime time) {
    super(time.floorMillis());
    this.time = time;
  }

  FineTime time() {
    return time;
  }
}
