package org.joinsample.internal.remote.lower;

import static org.joinsample.internal.remote.lower.Expr.col;
import static org.joinsample.internal.remote.lower.Expr.real;

import org.joinsample.SampleSpec;
import org.joinsample.SizeUnit;

/** Works out how many rows to draw, once the join is counted. */
record Size(SampleSpec spec, Operands operands) {
  /** Adds the join's size and the sample's, and fails the query if either is past its limit. */
  Relation addTo(Relation counted, String joinRows) {
    Expr size = col(Columns.JOIN_SIZE);
    Expr asked = Expr.of(operands.amount());
    if (spec.unit() == SizeUnit.PERCENT) {
      asked = size.times(asked).over(Expr.of(operands.per())).plus(real(0.5)).floor();
    }
    Expr fits = size.lessThan(real(Lowering.MAX_JOIN_ROWS)).orFail(Failure.JOIN_TOO_LARGE);
    Expr allowed = col(Columns.SAMPLE_SIZE).notAbove(real(Lowering.MAX_SAMPLE_ROWS));

    // Never a constant: Spark would list that many draws while it plans, before any check.
    Expr unlessEmpty = Expr.when(real(0).lessThan(size), asked, real(0));
    return counted
        .with(Columns.JOIN_SIZE, col(joinRows).asDouble())
        .with(Columns.SAMPLE_SIZE, spec.withReplacement() ? unlessEmpty : asked.atMost(size))
        .where(fits.and(allowed.orFail(Failure.SAMPLE_TOO_LARGE)))
        .with(Columns.SAMPLE_SIZE, col(Columns.SAMPLE_SIZE).atMost(real(Lowering.MAX_SAMPLE_ROWS)));
  }
}
