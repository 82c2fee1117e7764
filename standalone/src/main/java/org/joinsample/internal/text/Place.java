package org.joinsample.internal.text;

import org.joinsample.JoinSampleException;

/** A line of a file. */
record Place(TextSource source, long line) {
  JoinSampleException ambiguous(String cause, String... settings) {
    return source.ambiguous(line, cause, settings);
  }

  @Override
  public String toString() {
    return "line " + line + (source.partName.isEmpty() ? "" : " of " + source.partName);
  }
}
