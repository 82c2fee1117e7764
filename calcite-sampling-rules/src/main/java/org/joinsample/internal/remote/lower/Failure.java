package org.joinsample.internal.remote.lower;

import java.util.Locale;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;

/** The errors that a lowered plan can raise while it runs. */
enum Failure {
  INPUT_CHANGED,
  JOIN_TOO_LARGE,
  SAMPLE_TOO_LARGE;

  JoinSampleException exception() {
    return switch (this) {
      case INPUT_CHANGED -> ErrorCode.INPUT_CHANGED.exception("An input");
      case JOIN_TOO_LARGE -> ErrorCode.NOT_TRANSLATABLE.exception("the join has 1e30 rows or more");
      case SAMPLE_TOO_LARGE ->
          ErrorCode.SAMPLE_TOO_LARGE.exception(
              "so many", String.format(Locale.ROOT, "%,d", Lowering.MAX_SAMPLE_ROWS));
    };
  }

  String message() {
    return "joinsample: " + exception().getMessage();
  }
}
