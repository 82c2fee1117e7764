package org.joinsample.internal.files;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.jspecify.annotations.Nullable;

/** Parts that cannot be read in place, copied into one DuckDB table when they are first read. */
final class LoadedParts {
  private final DuckDb database;
  private final List<Part> parts;
  private final Loader loader;

  /** The row at which each part starts, and then the number of rows. */
  private final List<Long> starts = new ArrayList<>();

  private @Nullable String table;

  /** Reads one part. */
  interface Loader {
    /** Runs a statement that ends in a query for the part's rows, and returns how many it has. */
    long load(int part, String statementStart, StopCheck stop) throws SQLException;
  }

  LoadedParts(DuckDb database, List<Part> parts, Loader loader) {
    this.database = database;
    this.parts = parts;
    this.loader = loader;
  }

  /** Does what {@link Storage#select} does. */
  synchronized String select(List<Integer> wanted, StopCheck stop) throws SQLException {
    if (table == null) {
      table = load(stop);
    }
    if (parts.size() == 1) {
      return "SELECT *, 0 AS part, rowid AS part_row FROM " + table;
    }
    List<@Nullable Integer> indexes = new ArrayList<>(Collections.nCopies(parts.size(), null));
    for (int i = 0; i < wanted.size(); i++) {
      indexes.set(wanted.get(i), i);
    }
    return "SELECT * EXCLUDE (source), "
        + DuckDb.element(indexes, "source")
        + " AS part, rowid - "
        + DuckDb.element(starts, "source")
        + " AS part_row FROM "
        + table
        + " WHERE rowid >= "
        + starts.get(wanted.get(0))
        + " AND rowid < "
        + starts.get(wanted.get(wanted.size() - 1) + 1)
        + " AND part IS NOT NULL";
  }

  private String load(StopCheck stop) throws SQLException {
    String name = database.newName();
    starts.clear();
    starts.add(0L);
    try {
      for (int part = 0; part < parts.size(); part++) {
        String start =
            (part == 0 ? "CREATE TABLE " + name + " AS" : "INSERT INTO " + name)
                + (parts.size() == 1 ? "" : " SELECT *, " + part + " AS source")
                + " FROM ";
        starts.add(starts.get(part) + loader.load(part, start, stop));
        parts.get(part).checkUnchanged();
      }
      String found = database.query("SELECT count(*)::VARCHAR FROM " + name, stop).get(0).get(0);
      if (Long.parseLong(found) != starts.get(parts.size())) {
        throw new SQLException(found + " of its " + starts.get(parts.size()) + " rows were loaded");
      }
      return name;
    } catch (SQLException | RuntimeException e) {
      try {
        database.execute("DROP TABLE IF EXISTS " + name, StopCheck.NEVER);
      } catch (SQLException again) {
        e.addSuppressed(again);
      }
      throw e;
    }
  }

  synchronized void discard() throws SQLException {
    if (table != null) {
      database.execute("DROP TABLE IF EXISTS " + table, StopCheck.NEVER);
    }
  }
}
