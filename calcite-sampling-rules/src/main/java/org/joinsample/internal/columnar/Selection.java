package org.joinsample.internal.columnar;

import com.google.common.primitives.Ints;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link RowFunction} that only picks fields, or gives NULL for -1. It needs no generated class.
 */
public final class Selection implements RowFunction {
  private final int[] fields;

  /** Creates one. */
  public Selection(int[] fields) {
    this.fields = fields.clone();
  }

  @Override
  public @Nullable Object[] apply(@Nullable Object[] row) {
    @Nullable Object[] values = new Object[fields.length];
    for (int i = 0; i < fields.length; i++) {
      values[i] = fields[i] < 0 ? null : row[fields[i]];
    }
    return values;
  }

  /** Returns the fields that it picks. */
  public List<Integer> fields() {
    return Ints.asList(fields.clone());
  }
}
