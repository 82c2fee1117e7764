package org.joinsample.internal.runtime.memory;

import com.google.common.math.LongMath;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.avatica.util.ByteString;
import org.jspecify.annotations.Nullable;

/** Sizes in memory: as users write them, and as rows take them up. */
public final class ByteSizes {
  private static final String UNITS = "KMG";
  private static final Pattern SIZE = Pattern.compile("(\\d{1,18})\\s*(?:([KMG])B?)?");

  private ByteSizes() {}

  /** Reads a size such as {@code 512M}, or returns -1 if the text is none. */
  public static long parse(String text) {
    Matcher matcher = SIZE.matcher(text.strip().toUpperCase(Locale.ROOT));
    if (!matcher.matches()) {
      return -1;
    }
    int shift = matcher.group(2) == null ? 0 : 10 * (UNITS.indexOf(matcher.group(2)) + 1);
    return LongMath.saturatedMultiply(Long.parseLong(matcher.group(1)), 1L << shift);
  }

  /** Writes a size in the largest unit that divides it, or else in whole megabytes. */
  public static String format(long bytes) {
    for (int unit = UNITS.length(); unit > 0; unit--) {
      if (bytes % (1L << (10 * unit)) == 0 || (unit == 2 && bytes >= 100L << 20)) {
        return (bytes >> (10 * unit)) + UNITS.substring(unit - 1, unit);
      }
    }
    return bytes + " bytes";
  }

  /** Estimates the memory of a row and its values. */
  public static long of(@Nullable Object[] row) {
    long bytes = 24 + 4L * row.length;
    for (Object value : row) {
      bytes += ofValue(value);
    }
    return bytes;
  }

  private static long ofValue(@Nullable Object value) {
    // Classes first: a test for an interface is several times slower.
    if (value instanceof Number) {
      return value instanceof BigDecimal ? 40 : 24;
    } else if (value instanceof String text) {
      return 48 + 2L * text.length();
    } else if (value instanceof ByteString bytes) {
      return 40L + bytes.length();
    } else if (value instanceof Collection<?> values) {
      return of(values.toArray());
    }
    return value == null ? 0 : 24;
  }
}
