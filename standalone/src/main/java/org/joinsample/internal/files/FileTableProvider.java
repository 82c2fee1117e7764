package org.joinsample.internal.files;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import com.google.common.collect.Tables;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import org.joinsample.internal.connection.TableProvider;
import org.joinsample.internal.runtime.memory.Resources;

/** Makes tables of the files and folders that a connection names. */
public final class FileTableProvider implements TableProvider {
  private static final List<String> DEMO_FILES = List.of("routes.csv", "airports.csv");

  /** Creates the provider, for {@link ServiceLoader}. */
  public FileTableProvider() {}

  @Override
  public Tables open(
      List<Path> paths, boolean demo, Map<String, String> textOptions, Resources resources) {
    DuckDb database = new DuckDb(resources.threads(), resources.memory().limit());
    database.startEarly();
    FileSchema schema = new FileSchema(database, resources.memory());
    try {
      List<TableFinder.Claim> claims = new ArrayList<>();
      for (String name : demo ? DEMO_FILES : List.<String>of()) {
        claims.addAll(TableFinder.find(unpack(name, database.scratchFolder())));
      }
      Set<TableFinder.Claim> demoTables = Sets.newIdentityHashSet();
      demoTables.addAll(claims);
      paths.forEach(path -> claims.addAll(TableFinder.find(path)));
      schema.addTables(claims, claim -> demoTables.contains(claim) ? Map.of() : textOptions);
      schema.checkTablesOf(textOptions);
      return schema;
    } catch (RuntimeException e) {
      schema.close();
      throw e;
    }
  }

  private static Path unpack(String name, Path folder) {
    try (InputStream in =
        FileTableProvider.class.getResourceAsStream("/org/joinsample/demo/" + name)) {
      Files.copy(requireNonNull(in), folder.resolve(name));
      return folder.resolve(name);
    } catch (IOException e) {
      throw ScratchFolder.failure("the demo file " + name, e);
    }
  }
}
