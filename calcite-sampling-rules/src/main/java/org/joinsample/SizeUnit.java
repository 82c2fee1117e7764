package org.joinsample;

/** What the size of a sample counts. */
public enum SizeUnit {
  /** Result rows: exactly so many, or so many on average under {@link SampleMethod#MAXRAND}. */
  ROWS,
  /** A share of the join's rows, rounded half up. */
  PERCENT,
  /** Rows drawn from all inputs together; {@link SampleMethod#MAXRAND} only. */
  INPUT_ROWS;

  /** Returns the unit as SQL spells it. */
  public String sql() {
    return name().replace('_', ' ');
  }
}
