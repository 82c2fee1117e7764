package org.joinsample.internal.convert;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.validate.SqlValidatorException;
import org.apache.calcite.util.Static;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Suggests the name that a user may have meant. */
final class Hints {
  private Hints() {}

  /** Returns the same error, with the nearest name in its message if any is near. */
  static CalciteContextException add(
      CalciteContextException error, String unknown, Stream<String> known) {
    String written = unknown.toLowerCase(Locale.ROOT);
    LevenshteinDistance distance = new LevenshteinDistance(Math.max(2, written.length() / 2));
    Function<String, Integer> edits =
        name -> distance.apply(written, name.toLowerCase(Locale.ROOT));
    // Of names that are as near, one with the same letters in another order is the likeliest.
    Comparator<String> nearest =
        Comparator.<String, Integer>comparing(
                name ->
                    letters(name).equals(letters(written))
                        ? Math.min(1, edits.apply(name))
                        : edits.apply(name))
            .thenComparing(name -> !letters(name).equals(letters(written)))
            .thenComparing(
                name -> -Strings.commonPrefix(written, name.toLowerCase(Locale.ROOT)).length())
            .thenComparing(Comparator.naturalOrder());
    return known
        .filter(
            name ->
                edits.apply(name) >= 0
                    && edits.apply(name) < Math.max(written.length(), name.length()))
        .min(nearest)
        .filter(name -> !name.equals(unknown))
        .map(name -> withHint(error, name))
        .orElse(error);
  }

  private static CalciteContextException withHint(CalciteContextException error, String name) {
    SqlValidatorException cause =
        new SqlValidatorException(
            requireNonNull(error.getCause()).getMessage() + "; did you mean '" + name + "'?", null);
    CalciteContextException hinted =
        Static.RESOURCE
            .validatorContext(
                error.getPosLine(),
                error.getPosColumn(),
                error.getEndPosLine(),
                error.getEndPosColumn())
            .ex(cause);
    hinted.setPosition(
        error.getPosLine(), error.getPosColumn(), error.getEndPosLine(), error.getEndPosColumn());
    return hinted;
  }

  private static String letters(String name) {
    char[] letters = name.toLowerCase(Locale.ROOT).toCharArray();
    Arrays.sort(letters);
    return new String(letters);
  }
}
