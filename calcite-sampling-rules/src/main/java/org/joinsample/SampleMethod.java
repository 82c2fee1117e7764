package org.joinsample;

/** How a join is sampled. */
public enum SampleMethod {
  /** MaxRandJoin: samples each input per key, in proportion, and joins the samples. */
  MAXRAND,
  /** StratJoin: gives each join key its share of the rows, rounded down or up. */
  STRAT,
  /** Group-Sample-Enhanced and its relatives: a simple random sample of the join. */
  GROUP
}
