package org.joinsample.internal.files;

import com.google.common.collect.ImmutableMap;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.joinsample.ErrorCode;
import org.joinsample.internal.connection.Settings;
import org.joinsample.internal.connection.TableProvider;
import org.joinsample.internal.limits.MemoryPool;
import org.joinsample.internal.text.TextOptions;

/** One connection's file tables. */
final class FileSchema extends AbstractSchema implements TableProvider.Tables {
  private final DuckDb database;
  private final MemoryPool memory;
  private final Map<String, FileTable> tables = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  FileSchema(DuckDb database, MemoryPool memory) {
    this.database = database;
    this.memory = memory;
  }

  DuckDb database() {
    return database;
  }

  void addFile(Path file, Map<String, String> textOptions) {
    FileFormat format = FileFormat.of(file);
    if (format == null) {
      throw ErrorCode.UNREADABLE_FILE.exception(
          file, "its name must end in " + FileFormat.EXTENSIONS);
    }
    String name = FileFormat.tableName(file);
    Path path = file.toAbsolutePath().normalize();
    FileTable other =
        tables.putIfAbsent(
            name,
            new FileTable(path, format, new TextOptions(name, textOptions), database, memory));
    if (other != null && !other.path().equals(path)) {
      throw ErrorCode.UNREADABLE_FILE.exception(
          file, other.path() + " is the table '" + name + "' already; rename one of them");
    }
  }

  /** Fails on an option for a table that is not here, which would else be ignored. */
  void checkTablesOf(Map<String, String> textOptions) {
    textOptions.forEach(
        (key, value) -> {
          String table = TextOptions.tableOf(key);
          if (!table.isEmpty() && !tables.containsKey(table)) {
            throw ErrorCode.INVALID_PROPERTY.exception(
                Settings.CSV + key,
                value,
                "the name of one of the tables " + String.join(", ", tables.keySet()));
          }
        });
  }

  @Override
  protected Map<String, Table> getTableMap() {
    return ImmutableMap.copyOf(tables);
  }

  @Override
  public void close() {
    database.close();
  }
}
