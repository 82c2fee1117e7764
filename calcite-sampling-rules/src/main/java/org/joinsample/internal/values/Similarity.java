package org.joinsample.internal.values;

import com.google.common.base.Strings;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.joinsample.ErrorCode;

/**
 * How alike two texts are, with DuckDB's values. As there, the texts are compared as UTF-8 bytes,
 * so a letter with an accent counts twice.
 */
public final class Similarity {
  /** The work grows with the product of the lengths, and cannot be stopped. */
  private static final long MAX_PAIRS = 100_000_000;

  /** Winkler's constants: a common start of up to four bytes raises a score that is above 0.7. */
  private static final int MAX_PREFIX = 4;

  private static final double PREFIX_WEIGHT = 0.1;
  private static final double BOOST_THRESHOLD = 0.7;

  private Similarity() {}

  /** Returns the fewest insertions, deletions and replacements that turn one into the other. */
  public static long levenshtein(String a, String b) {
    checkLengths("LEVENSHTEIN", a, b);
    return LevenshteinDistance.getDefaultInstance().apply(bytes(a), bytes(b));
  }

  /** Commons Text counts half transpositions, which DuckDB drops, so its values would differ. */
  public static double jaro(String first, String second) {
    checkLengths("JARO_SIMILARITY", first, second);
    String a = bytes(first);
    String b = bytes(second);
    int reach = Math.max(0, Math.max(a.length(), b.length()) / 2 - 1);
    BitSet matchedInA = new BitSet();
    StringBuilder matchesOfB = new StringBuilder();
    for (int j = 0; j < b.length(); j++) {
      for (int i = Math.max(0, j - reach); i < a.length() && i <= j + reach; i++) {
        if (!matchedInA.get(i) && a.charAt(i) == b.charAt(j)) {
          matchedInA.set(i);
          matchesOfB.append(b.charAt(j));
          break;
        }
      }
    }
    int outOfOrder = 0;
    for (int i = matchedInA.nextSetBit(0), j = 0; i >= 0; i = matchedInA.nextSetBit(i + 1), j++) {
      outOfOrder += a.charAt(i) == matchesOfB.charAt(j) ? 0 : 1;
    }
    int transpositions = outOfOrder / 2;
    double matches = matchesOfB.length();
    return matches == 0
        ? 0
        : (matches / a.length() + matches / b.length() + (matches - transpositions) / matches) / 3;
  }

  public static double jaroWinkler(String a, String b) {
    double jaro = jaro(a, b);
    int prefix = Math.min(MAX_PREFIX, Strings.commonPrefix(bytes(a), bytes(b)).length());
    return jaro > BOOST_THRESHOLD ? jaro + prefix * PREFIX_WEIGHT * (1 - jaro) : jaro;
  }

  private static String bytes(String text) {
    return new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
  }

  private static void checkLengths(String function, String a, String b) {
    if ((long) a.length() * b.length() > MAX_PAIRS) {
      throw ErrorCode.INVALID_VALUE.exception(
          function,
          "texts of " + a.length() + " and " + b.length() + " characters",
          "lengths whose product is at most " + MAX_PAIRS);
    }
  }
}
