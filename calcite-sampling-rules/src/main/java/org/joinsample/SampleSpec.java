package org.joinsample;

/**
 * The options of a {@code TABLESAMPLE JOIN} clause, other than its size and seed.
 *
 * @param method how the join is sampled
 * @param unit what the size counts
 * @param withReplacement whether a join row may be drawn more than once
 * @param allocation the allocation rule, which only {@link SampleMethod#MAXRAND} may vary
 */
public record SampleSpec(
    SampleMethod method, SizeUnit unit, boolean withReplacement, Allocation allocation) {

  /**
   * Checks that the options go together.
   *
   * @throws JoinSampleException if they do not
   */
  public SampleSpec {
    if (method == SampleMethod.MAXRAND) {
      if (withReplacement) {
        throw ErrorCode.REPLACEMENT_WITH_MAXRAND.exception();
      }
      if (allocation != Allocation.UNBIASED && unit != SizeUnit.INPUT_ROWS) {
        throw ErrorCode.ALLOCATION_NEEDS_INPUT_ROWS.exception(allocation, unit.sql());
      }
    } else if (unit == SizeUnit.INPUT_ROWS) {
      throw ErrorCode.INPUT_ROWS_NEEDS_MAXRAND.exception(method);
    } else if (allocation != Allocation.UNBIASED) {
      throw ErrorCode.ALLOCATION_NEEDS_MAXRAND.exception(allocation, method);
    }
  }
}
