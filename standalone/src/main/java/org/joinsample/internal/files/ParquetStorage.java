package org.joinsample.internal.files;

import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.jspecify.annotations.Nullable;

/** Parquet files, read in place unless a column hides those by which DuckDB numbers their rows. */
final class ParquetStorage implements Storage {
  /** A guess at the bytes in a row, where the model part has no rows to tell by. */
  private static final int ROW_BYTES = 16;

  private final List<Part> parts;
  private final DuckDb database;
  private final ParquetFooters footers;
  private final List<FileColumn> columns;
  private final @Nullable LoadedParts loaded;

  ParquetStorage(Location.Listing listing, DuckDb database, StopCheck stop) throws SQLException {
    this.parts = listing.parts();
    this.database = database;
    this.footers = new ParquetFooters(listing, database, stop);
    this.columns = ParquetColumns.read(footers, database, stop);
    String hidden = parts.size() == 1 ? "(?i)file_row_number" : "(?i)file_row_number|file_index";
    boolean inPlace = columns.stream().noneMatch(column -> column.name().matches(hidden));
    this.loaded = inPlace ? null : new LoadedParts(database, parts, this::load);
  }

  private long load(int part, String statementStart, StopCheck stop) throws SQLException {
    long rows = footers.rows(List.of(part), stop)[0];
    String names =
        IntStream.range(0, columns.size()).mapToObj(i -> "c" + i).collect(Collectors.joining(", "));
    database.execute(
        statementStart + "(SELECT " + names + " FROM " + footers.reader(List.of(part)) + ")", stop);
    return rows;
  }

  @Override
  public List<FileColumn> columns() {
    return columns;
  }

  @Override
  public double estimatedRows() {
    double bytes = parts.stream().mapToDouble(Part::size).sum();
    long rows = footers.model().rows();
    return rows == 0 && parts.size() > 1
        ? bytes / ROW_BYTES
        : rows * (bytes / parts.get(footers.modelPart()).size());
  }

  @Override
  public long[] rows(List<Integer> wanted, StopCheck stop) {
    return footers.rows(wanted, stop);
  }

  @Override
  public String select(List<Integer> wanted, StopCheck stop) throws SQLException {
    if (loaded != null) {
      return loaded.select(wanted, stop);
    }
    return "SELECT *, "
        + (wanted.size() == 1 ? "0" : "file_index::BIGINT")
        + " AS part, file_row_number AS part_row FROM "
        + footers.reader(wanted);
  }

  @Override
  public void discard() throws SQLException {
    if (loaded != null) {
      loaded.discard();
    }
  }
}
