package org.joinsample.internal.files;

import com.google.common.collect.ImmutableMap;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.joinsample.ErrorCode;
import org.joinsample.internal.connection.Settings;
import org.joinsample.internal.connection.TableProvider;
import org.joinsample.internal.runtime.memory.MemoryPool;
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

  /** Makes a table of each name. Where claims tie, the name is a table that cannot be read. */
  void addTables(
      List<TableFinder.Claim> claims,
      Function<TableFinder.Claim, Map<String, String>> textOptions) {
    Map<String, List<TableFinder.Claim>> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    claims.stream()
        .sorted(Comparator.comparing(TableFinder.Claim::kind))
        .forEach(
            claim -> byName.computeIfAbsent(claim.name(), name -> new ArrayList<>()).add(claim));
    byName.forEach(
        (name, rivals) -> {
          TableFinder.Claim best = rivals.get(0);
          List<Path> tied = paths(rivals, claim -> claim.kind() == best.kind());
          Location location = tied.size() == 1 ? best.location() : new Location.Clash(name, tied);
          // A folder that is named after a file in it hides nothing.
          List<Path> hidden =
              paths(
                  rivals,
                  claim ->
                      claim.kind() != TableFinder.Kind.FILE_OF_GLOB
                          && !best.location().path().startsWith(claim.location().path()));
          tables.put(
              name,
              new FileTable(
                  location,
                  hidden,
                  new TextOptions(name, textOptions.apply(best)),
                  database,
                  memory));
        });
  }

  private static List<Path> paths(
      List<TableFinder.Claim> claims, Predicate<TableFinder.Claim> test) {
    return claims.stream().filter(test).map(claim -> claim.location().path()).distinct().toList();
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
