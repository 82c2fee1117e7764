package org.joinsample;

/** How {@link SampleMethod#MAXRAND} divides its draws among inputs and keys. */
public enum Allocation {
  /** The proportional share, rounded at random so that its mean is exact. */
  UNBIASED,
  /** The published formulas, rounded to nearest. A key may get no chance at all. */
  PAPER,
  /** The integer allocation with the most possible samples. A key may get no chance at all. */
  OPTIMAL
}
