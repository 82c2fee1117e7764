package org.joinsample.internal.files;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.connection.CurrentCall;
import org.joinsample.internal.options.UserFiles;
import org.joinsample.internal.planner.scan.PartFilter;
import org.joinsample.internal.text.CheckedText;
import org.joinsample.internal.text.JsonTable;
import org.joinsample.internal.text.TextOptions;
import org.joinsample.internal.text.TextTable;
import org.jspecify.annotations.Nullable;

/**
 * A table's files as they were at one moment. Its columns are those of the files, and then those
 * that only the names of partition folders give.
 */
final class FileVersion {
  private final Path path;
  private final Location.Listing listing;
  private final DuckDb database;
  private final Storage storage;
  private final List<FileColumn> columns;
  private final List<Partitions.Column> folderColumns = new ArrayList<>();

  /** For the index of each partition column, its value in each part. */
  private final Map<Integer, @Nullable Object[]> partitionValues = new TreeMap<>();

  private final List<String> cleanUp = new ArrayList<>();
  private volatile boolean discarded;

  FileVersion(
      Path path, Location.Listing listing, TextOptions options, DuckDb database, StopCheck stop) {
    this.path = path;
    this.listing = listing;
    this.database = database;
    List<Partitions.Column> partitions = Partitions.of(listing);
    try {
      storage = open(options, stop);
    } catch (SQLException e) {
      throw failure(e);
    } catch (IOException e) {
      stop.checkpoint();
      throw failure(new SQLException(UserFiles.reason(e), e));
    }
    columns = new ArrayList<>(storage.columns());
    partitions.forEach(this::addPartitionColumn);
    List<Path> passedOver = listing.passedOver();
    if (!passedOver.isEmpty()) {
      warn(
          "files that are empty or of no known format are left out: "
              + listing.root().relativize(passedOver.get(0))
              + (passedOver.size() > 1 ? " and " + (passedOver.size() - 1) + " more" : ""));
    }
  }

  private Storage open(TextOptions options, StopCheck stop) throws SQLException, IOException {
    FileFormat format = listing.format();
    if (format == FileFormat.PARQUET) {
      return new ParquetStorage(listing, database, stop);
    }
    CheckedText text =
        format == FileFormat.JSON
            ? new JsonTable(listing.files(), DuckText.jsonValues(database), stop)
            : TextTable.read(
                listing.root(),
                listing.files(),
                format == FileFormat.TSV,
                options,
                DuckText.lines(database),
                stop);
    text.notes().forEach(this::warn);
    return new TextStorage(text, listing.parts(), database);
  }

  /** Some writers keep the column in the files as well. Its values are then read from there. */
  private void addPartitionColumn(Partitions.Column partition) {
    int index = 0;
    while (index < columns.size()
        && !columns.get(index).name().equalsIgnoreCase(partition.name())) {
      index++;
    }
    if (index == columns.size()) {
      columns.add(FileColumn.of(partition.name(), partition.duckType()));
      folderColumns.add(partition);
    } else if (columns.get(index).type() == SqlTypeName.VARCHAR && !partition.isPlainText()) {
      return;
    }
    @Nullable Object[] values = partition.valuesAs(columns.get(index));
    if (values != null) {
      partitionValues.put(index, values);
    }
  }

  void warn(String note) {
    CurrentCall.warn(path.getFileName() + ": " + note);
  }

  Location.Listing listing() {
    return listing;
  }

  DuckDb database() {
    return database;
  }

  Storage storage() {
    return storage;
  }

  List<FileColumn> columns() {
    return columns;
  }

  /** Returns the last of the columns, which are not in the files. */
  List<Partitions.Column> folderColumns() {
    return folderColumns;
  }

  ImmutableBitSet partitionColumns() {
    return ImmutableBitSet.of(partitionValues.keySet());
  }

  /** Returns the indexes of the parts that may have rows for a filter. */
  List<Integer> parts(PartFilter filter) {
    ImmutableBitSet known = partitionColumns();
    @Nullable Object[] row = new Object[columns.size()];
    List<Integer> parts = new ArrayList<>();
    for (int part = 0; part < listing.parts().size(); part++) {
      for (Map.Entry<Integer, @Nullable Object[]> column : partitionValues.entrySet()) {
        row[column.getKey()] = column.getValue()[part];
      }
      if (filter.mayMatch(known, row)) {
        parts.add(part);
      }
    }
    return parts;
  }

  synchronized void onDiscard(String sql) {
    cleanUp.add(sql);
  }

  /** Frees what DuckDB holds of this version. A query that still reads it fails as changed. */
  synchronized void discard() {
    discarded = true;
    try {
      storage.discard();
      for (String sql : cleanUp) {
        database.execute(sql, StopCheck.NEVER);
      }
      cleanUp.clear();
    } catch (SQLException e) {
      throw ErrorCode.UNREADABLE_FILE.exception(path, e).causedBy(e);
    }
  }

  JoinSampleException failure(SQLException cause) {
    listing.parts().forEach(Part::checkUnchanged);
    return discarded ? ErrorCode.INPUT_CHANGED.exception(path) : database.failure(path, "", cause);
  }
}
