package org.joinsample.internal.text;

/** Counts the lines on which something happened, and remembers the first. */
final class Tally {
  private long count;
  private long line;
  private String example = "";

  void add(long at) {
    add(at, "");
  }

  void add(long at, String value) {
    if (count++ == 0) {
      line = at;
      example = value;
    }
  }

  boolean any() {
    return count > 0;
  }

  long count() {
    return count;
  }

  long line() {
    return line;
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
    return "on line " + line + (count > 1 ? " and " + (count - 1) + " more" : "");
  }
}
