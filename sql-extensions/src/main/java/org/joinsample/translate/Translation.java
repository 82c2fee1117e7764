package org.joinsample.translate;

import java.util.List;

/** A query that draws the same sample each time it runs on the same data in the same engine. */
public final class Translation {
  private final String sql;
  private final List<Long> chosenSeeds;

  Translation(String sql, List<Long> chosenSeeds) {
    this.sql = sql;
    this.chosenSeeds = List.copyOf(chosenSeeds);
  }

  /** Returns the query: one SELECT, without a semicolon. */
  public String sql() {
    return sql;
  }

  /** Returns the seed that was chosen for each clause without REPEATABLE. */
  public List<Long> chosenSeeds() {
    return chosenSeeds;
  }

  @Override
  public String toString() {
    return sql;
  }
}
