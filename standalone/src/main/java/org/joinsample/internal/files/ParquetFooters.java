package org.joinsample.internal.files;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.util.StopCheck;

/**
 * What the footers of a table's Parquet parts say. The first that can be read is the model for the
 * others, which are opened only when they are needed, so a bad part fails only those who read it.
 */
final class ParquetFooters {
  private final Location.Listing listing;
  private final DuckDb database;
  private final Map<Integer, Path> plainPaths = new HashMap<>();
  private final Map<Integer, Footer> footers = new HashMap<>();
  private final Map<Integer, SQLException> unreadable = new HashMap<>();
  private final Map<String, Map<String, String>> typesBySchema = new HashMap<>();
  private final int model;

  /**
   * One part's footer.
   *
   * @param types each column's type in DuckDB, in the file's order
   */
  record Footer(long rows, Map<String, String> types) {}

  ParquetFooters(Location.Listing listing, DuckDb database, StopCheck stop) {
    this.listing = listing;
    this.database = database;
    int part = 0;
    for (; footers.isEmpty() && part < listing.parts().size(); part++) {
      read(List.of(part), stop);
    }
    if (footers.isEmpty()) {
      throw database.failure(path(0), "", requireNonNull(unreadable.get(0)));
    }
    model = part - 1;
  }

  int modelPart() {
    return model;
  }

  synchronized Footer model() {
    return requireNonNull(footers.get(model));
  }

  /** Returns the rows of each of some parts, or fails on the first that is not like the model. */
  synchronized long[] rows(List<Integer> parts, StopCheck stop) {
    read(parts, stop);
    return parts.stream().mapToLong(part -> checked(part).rows()).toArray();
  }

  /** Returns all parts that are like the model. */
  synchronized List<Integer> soundParts(StopCheck stop) {
    List<Integer> all = IntStream.range(0, listing.parts().size()).boxed().toList();
    read(all, stop);
    return all.stream()
        .filter(part -> footers.containsKey(part) && footers.get(part).types.equals(model().types))
        .toList();
  }

  /** Returns the files of some parts as a SQL list. */
  synchronized String paths(List<Integer> parts) throws SQLException {
    StringJoiner list = new StringJoiner(", ", "[", "]");
    for (int part : parts) {
      if (!plainPaths.containsKey(part)) {
        plainPaths.put(part, database.plainPath(path(part)));
      }
      list.add(DuckDb.pathLiteral(plainPaths.get(part)));
    }
    return list.toString();
  }

  /** Returns the FROM item that reads some parts, with the model's columns as c0, c1 and so on. */
  synchronized String reader(List<Integer> parts) throws SQLException {
    // DuckDB matches columns by name, and gives them in the order of the first file.
    List<String> order = List.copyOf(model().types.keySet());
    return call(parts)
        + checked(parts.get(0)).types.keySet().stream()
            .map(name -> "c" + order.indexOf(name))
            .collect(Collectors.joining(", ", " AS file(", ")"));
  }

  /** DuckDB would also take folders above the table's own for partitions. */
  private String call(List<Integer> parts) throws SQLException {
    return "read_parquet(" + paths(parts) + ", hive_partitioning = false)";
  }

  private Path path(int part) {
    return listing.parts().get(part).path();
  }

  private Footer checked(int part) {
    Footer footer = footers.get(part);
    if (footer == null) {
      throw database.failure(path(part), "", requireNonNull(unreadable.get(part)));
    }
    Map<String, String> wanted = model().types;
    for (String column : Sets.union(wanted.keySet(), footer.types.keySet())) {
      if (!Objects.equals(wanted.get(column), footer.types.get(column))) {
        throw ErrorCode.UNREADABLE_FILE.exception(
            listing.root(),
            "its parts disagree: column "
                + column
                + describe(column, wanted, model)
                + ", but"
                + describe(column, footer.types, part));
      }
    }
    return footer;
  }

  private String describe(String column, Map<String, String> types, int part) {
    return " is "
        + types.getOrDefault(column, "missing")
        + " in "
        + listing.root().relativize(path(part));
  }

  /** Reads the footers that are not known yet, together unless one of them fails. */
  private void read(List<Integer> parts, StopCheck stop) {
    List<Integer> unknown = parts.stream().filter(part -> !footers.containsKey(part)).toList();
    try {
      if (!unknown.isEmpty()) {
        readTogether(unknown, stop);
      }
    } catch (SQLException e) {
      if (unknown.size() == 1) {
        unreadable.put(unknown.get(0), e);
      } else {
        read(unknown.subList(0, unknown.size() / 2), stop);
        read(unknown.subList(unknown.size() / 2, unknown.size()), stop);
      }
    }
  }

  private void readTogether(List<Integer> parts, StopCheck stop) throws SQLException {
    String paths = paths(parts);
    Map<String, List<String>> byFile =
        Maps.uniqueIndex(
            database.query(
                "SELECT file_name, num_rows::VARCHAR, schema FROM parquet_file_metadata("
                    + paths
                    + ") JOIN (SELECT file_name, md5(list((name, type, type_length, repetition_type, num_children,"
                    + " converted_type, scale, precision, logical_type, duckdb_type) ORDER BY column_id)::VARCHAR) AS schema"
                    + " FROM parquet_schema("
                    + paths
                    + ") GROUP BY file_name) USING (file_name)",
                stop),
            row -> row.get(0));
    for (int part : parts) {
      List<String> row = byFile.get(String.valueOf(plainPaths.get(part)));
      if (row == null) {
        throw new SQLException("its footer was not found");
      }
      // Writers spell one type in several ways, so it is DuckDB's types that are compared.
      Map<String, String> types = typesBySchema.get(row.get(2));
      if (types == null) {
        types = new LinkedHashMap<>();
        for (List<String> column :
            database.query("DESCRIBE SELECT * FROM " + call(List.of(part)), stop)) {
          types.put(column.get(0), column.get(1));
        }
        typesBySchema.put(row.get(2), types);
      }
      footers.put(part, new Footer(Long.parseLong(row.get(1)), types));
    }
  }
}
