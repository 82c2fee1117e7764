package org.joinsample.internal.remote.lower;

import static org.joinsample.internal.remote.lower.Expr.col;
import static org.joinsample.internal.remote.lower.Expr.integer;
import static org.joinsample.internal.remote.lower.Expr.real;
import static org.joinsample.internal.remote.lower.Expr.when;

import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.List;

/**
 * A lowered plan's randomness: hashes of the seed, a purpose and what is being decided. Nothing
 * depends on row order or partitions, so a retried task decides as the first one did.
 *
 * @param label tells the uses of one seed apart
 */
record SeededHash(Expr seed, String label) {
  private static final long HASH_RANGE = 1L << 62;

  /** Returns hash that are independent of these. */
  SeededHash derive(String purpose) {
    return new SeededHash(seed, label + "/" + purpose);
  }

  /** Returns 62 random bits for each value of some columns. */
  Expr bits(List<String> columns) {
    long salt = Hashing.murmur3_128().hashUnencodedChars(label).asLong() >>> 24;
    List<Expr> values = new ArrayList<>(List.of(seed, integer(salt)));
    values.addAll(Expr.cols(columns));
    return Expr.hash(values);
  }

  /** Returns a double in [0, 1), of so few bits that adding a count to it cannot round it up. */
  Expr fraction(List<String> columns) {
    return bits(columns).mod(integer(1L << 52)).asDouble().over(real(0x1p52));
  }

  /**
   * Returns a wide integer below a bound. It has 124 bits, so the modulo's bias is bound / 2e37.
   */
  Expr below(Expr bound, List<String> columns) {
    Expr high = derive("high").bits(columns).wide().times(integer(HASH_RANGE));
    return high.plus(bits(columns)).mod(bound);
  }

  /**
   * Turns each stratum into {@code quota} rows, each with a uniform {@code rank} below the
   * stratum's wide {@code size}, and with its own {@code draw} number.
   *
   * <p>Without replacement, a stratum that is not much larger than its quota q lists all its ranks.
   * Another draws 2q + 24 and drops the repeats, which leaves fewer than q with a chance below
   * 1e-20. Either way the candidates favour no rank, and a random q of them are kept.
   */
  Relation pick(
      Relation strata,
      List<String> identity,
      String size,
      String quota,
      String rank,
      boolean withReplacement) {
    Relation drawn = strata.where(integer(0).lessThan(col(quota)));
    Expr uniform = derive("rank").below(col(size), Relation.names(identity, "draw"));
    if (withReplacement) {
      return drawn.repeat(col(quota), "draw").with(rank, uniform);
    }
    Expr several = integer(1).lessThan(col(quota));
    Expr listed = several.and(col(size).notAbove(col(quota).times(integer(4)).plus(integer(64))));
    Expr tries = when(several, col(quota).times(integer(2)).plus(integer(24)), integer(1));
    Expr priority = derive("keep").bits(Relation.names(identity, rank));
    return drawn
        .repeat(when(listed, col(size).asLong(), tries), "draw")
        .with(rank, when(listed, col("draw").wide(), uniform))
        .distinct(Relation.names(strata.names(), rank))
        .with("draw", Expr.rowNumber(identity, List.of(priority, col(rank))))
        .where(col("draw").notAbove(col(quota)));
  }
}
