package org.joinsample.internal.text;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Counts the lines on which something happened, and remembers the first. */
final class Tally {
  private long count;
  private @Nullable Place first;
  private String example = "";

  void add(Records at) {
    add(at, "");
  }

  void add(Records at, String value) {
    if (count++ == 0) {
      first = at.place();
      example = value;
    }
  }

  boolean any() {
    return count > 0;
  }

  long count() {
    return count;
  }

  Place first() {
    return requireNonNull(first);
  }

  String value() {
    return example;
  }

  /** Returns the first value, in quotes. */
  String example() {
    return TextSource.quote(example);
  }

  @Override
  public String toString() {
    return "on " + first + (count > 1 ? " and " + (count - 1) + " more" : "");
  }
}
