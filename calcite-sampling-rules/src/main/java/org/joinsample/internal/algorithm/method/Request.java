package org.joinsample.internal.algorithm.method;

import java.util.Locale;
import org.joinsample.ErrorCode;
import org.joinsample.SampleSpec;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * The size, options and seed of one execution of a clause.
 *
 * @param bytesPerRow the memory that one result row will take, for refusing a huge sample at once
 */
public record Request(SampleSpec spec, SampleSize size, Seed seed, Guard guard, long bytesPerRow) {
  /** The most rows in a sample, which is held in arrays. */
  public static final int MAX_ROWS = 1 << 30;

  /** Returns this request under another guard, for rows of a known size. */
  public Request under(Guard other, long rowBytes) {
    return new Request(spec, size, seed, other, rowBytes);
  }

  /** Returns this request with random choices that are unrelated to its own. */
  public Request derived(Seed.Purpose purpose, int index) {
    return new Request(spec, size, seed.derive(purpose, index), guard, bytesPerRow);
  }

  /** Returns the number of rows to draw from a join with so many. */
  public double rowsOf(double joinSize) {
    double asked = size.rowsOf(joinSize);
    return spec.withReplacement() && joinSize > 0 ? asked : Math.min(asked, joinSize);
  }

  /** Reserves memory for so many more result rows, and returns their number. */
  public int reserve(double rows) {
    String count = String.format(Locale.ROOT, rows < 1e18 ? "%,.0f" : "%.3g", rows);
    if (rows > MAX_ROWS) {
      throw ErrorCode.SAMPLE_TOO_LARGE.exception(
          count, String.format(Locale.ROOT, "%,d", MAX_ROWS));
    }
    guard.reserve(((long) rows) * bytesPerRow, "a sample of " + count + " rows");
    return (int) rows;
  }

  /** Fails if so many result rows could not be held, but reserves nothing. */
  void checkRoomFor(double rows) {
    guard.release(reserve(rows) * bytesPerRow);
  }
}
