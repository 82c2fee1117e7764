package org.joinsample.internal.files;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.apache.calcite.sql.type.SqlTypeName;
import org.joinsample.internal.algorithm.keys.KeyBatch;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.columnar.ColumnVector;
import org.joinsample.internal.columnar.FetchedRows;
import org.jspecify.annotations.Nullable;

/**
 * A whole column on the heap, in pages: numbers and codes as primitives, text as one string a page.
 */
final class LoadedColumn {
  private static final int PAGE = KeyBatch.CAPACITY;
  private static final int LONG_DIGITS = 18;

  private final ColumnReading reading;
  private final ColumnVector prototype;
  private final boolean text;
  private final boolean decimal;
  private final List<Page> pages = new ArrayList<>();
  private long bytes;
  private boolean hasNulls;

  /**
   * Holds {@code base + small[i]}, {@code base + narrow[i]} or else {@code wide[i]}; for text, that
   * is where a value ends.
   */
  private static final class Page {
    final BitSet nulls;
    final String text;
    final long base;
    final char[] small;
    final int[] narrow;
    final long[] wide;

    Page(long[] values, int rows, BitSet nulls, String text) {
      LongSummaryStatistics range = Arrays.stream(values, 0, rows).summaryStatistics();
      boolean fits = Long.compareUnsigned(range.getMax() - range.getMin(), Integer.MAX_VALUE) <= 0;
      this.nulls = nulls;
      this.text = text;
      this.base = range.getMin();
      this.wide = Arrays.copyOf(values, fits ? 0 : rows);
      this.small = new char[fits && range.getMax() - base <= Character.MAX_VALUE ? rows : 0];
      for (int row = 0; row < small.length; row++) {
        small[row] = (char) (values[row] - base);
      }
      this.narrow = new int[fits ? rows - small.length : 0];
      for (int row = 0; row < narrow.length; row++) {
        narrow[row] = (int) (values[row] - base);
      }
    }

    long get(int row) {
      return row < small.length
          ? base + small[row]
          : row < narrow.length ? base + narrow[row] : wide[row];
    }

    long bytes() {
      return 180
          + 2L * small.length
          + 4L * narrow.length
          + 8L * wide.length
          + 2L * text.length()
          + nulls.size() / 8;
    }
  }

  private LoadedColumn(ColumnReading reading) {
    this.reading = reading;
    this.prototype = reading.newVector();
    this.decimal = reading.column().type() == SqlTypeName.DECIMAL;
    this.text = prototype.holdsObjects() && !decimal;
  }

  /** Returns whether a column's type can be held. */
  static boolean canHold(FileColumn column) {
    return column.type() != SqlTypeName.VARBINARY && column.precision() <= LONG_DIGITS;
  }

  /** Reads a column, or returns null as soon as it takes more than {@code maxBytes}. */
  static @Nullable LoadedColumn load(
      PartSelection file, ColumnReading reading, long maxBytes, Guard guard) throws SQLException {
    LoadedColumn column = new LoadedColumn(reading);
    long[] values = new long[PAGE];
    BitSet nulls = new BitSet();
    StringBuilder text = new StringBuilder();
    int filled = 0;
    try (DuckReader reader = new DuckReader(file, List.of(reading), guard)) {
      for (int rows = reader.next(); rows > 0; rows = reader.next()) {
        ColumnVector vector = reader.vector(0);
        for (int row = 0; row < rows; row++) {
          if (vector.isNull(row)) {
            nulls.set(filled);
          }
          values[filled++] = column.encode(vector, row, text);
          if (filled == PAGE) {
            if (!column.add(new Page(values, filled, nulls, text.toString()), maxBytes, guard)) {
              return null;
            }
            filled = 0;
            nulls = new BitSet();
            text.setLength(0);
          }
        }
      }
      return column.add(new Page(values, filled, nulls, text.toString()), maxBytes, guard)
          ? column
          : null;
    } finally {
      // From here on it is the cache's.
      guard.release(column.bytes);
    }
  }

  private long encode(ColumnVector vector, int row, StringBuilder pageText) {
    if (text) {
      return pageText.append(vector.isNull(row) ? "" : vector.get(row)).length();
    }
    return decimal && vector.get(row) instanceof BigDecimal value
        ? value.movePointRight(value.scale()).longValueExact()
        : vector.longs()[row];
  }

  private boolean add(Page page, long maxBytes, Guard guard) {
    if (bytes + page.bytes() > maxBytes || !guard.tryReserve(page.bytes())) {
      return false;
    }
    pages.add(page);
    hasNulls |= !page.nulls.isEmpty();
    bytes += page.bytes();
    return true;
  }

  long bytes() {
    return bytes;
  }

  ColumnVector newVector() {
    return reading.newVector();
  }

  /** Copies a page's first rows into a vector. */
  void read(int pageIndex, int rows, ColumnVector to) {
    Page page = pages.get(pageIndex);
    to.clearNulls();
    long[] longs = to.longs();
    if (to.holdsObjects()) {
      for (int row = 0; row < rows; row++) {
        to.setObject(row, value(page, row, page.get(row)));
      }
    } else if (page.wide.length > 0) {
      System.arraycopy(page.wide, 0, longs, 0, rows);
    } else {
      for (int row = 0; row < page.small.length; row++) {
        longs[row] = page.base + page.small[row];
      }
      for (int row = 0; row < page.narrow.length; row++) {
        longs[row] = page.base + page.narrow[row];
      }
    }
    for (int row = page.nulls.nextSetBit(0); row >= 0; row = page.nulls.nextSetBit(row + 1)) {
      to.setNull(row);
    }
  }

  /** Returns the values at some positions. They stay primitive until they are copied. */
  FetchedRows at(long[] positions, Guard guard) {
    guard.reserve((long) Long.BYTES * positions.length, "the sampled rows");
    long[] bits = new long[positions.length];
    Page[] all = pages.toArray(Page[]::new);
    // In a loop of their own, the scattered reads wait for memory together.
    for (int i = 0; i < bits.length; i++) {
      long position = positions[i];
      bits[i] = position < 0 ? 0 : all[(int) (position / PAGE)].get((int) (position % PAGE));
    }
    return (from, count, rows, field) -> {
      for (int i = 0; i < count; i++) {
        long position = positions[from + i];
        if (position >= 0) {
          Page page = all[(int) (position / PAGE)];
          int row = (int) (position % PAGE);
          rows[i][field] =
              hasNulls && page.nulls.get(row) ? null : value(page, row, bits[from + i]);
        }
      }
    };
  }

  private Object value(Page page, int row, long bits) {
    Object[] dictionary = prototype.dictionary();
    if (text) {
      return page.text.substring(row == 0 ? 0 : (int) page.get(row - 1), (int) bits);
    } else if (decimal) {
      return BigDecimal.valueOf(bits, reading.column().scale());
    }
    return dictionary == null ? prototype.type().decode(bits) : dictionary[(int) bits];
  }
}
