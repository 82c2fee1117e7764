package org.joinsample.internal.remote.lower;

/** The names of the columns that a lowered sample has after the join's own. */
public final class Columns {
  /** {@code SAMPLE_WEIGHT()}. */
  public static final String WEIGHT = "weight";

  /** A random number by which the rows are put in order. */
  public static final String ORDER = "ordinal";

  /** The rows in the join. */
  public static final String JOIN_SIZE = "join_size";

  /** The rows asked for; under MAXRAND, the rows expected. */
  public static final String SAMPLE_SIZE = "sample_size";

  /** Under MAXRAND, each input row's chance. */
  public static final String RATE = "rate";

  private Columns() {}

  /**
   * Returns the column that identifies a row's stratum. Under MAXRAND each input has its own
   * strata, and this is NULL where the input is padded; the other methods have only number 0.
   */
  public static String stratum(int input) {
    return "stratum" + input;
  }

  /** Returns the column with the rows in the stratum. */
  public static String size(int input) {
    return "size" + input;
  }

  /** Returns the column with the rows drawn from the stratum. */
  public static String quota(int input) {
    return "quota" + input;
  }

  /** Returns the column that identifies the input's row, under MAXRAND. */
  public static String row(int input) {
    return "row" + input;
  }
}
