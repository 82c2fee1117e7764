package org.joinsample.internal.files;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Tables;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.joinsample.ErrorCode;
import org.joinsample.internal.connection.TableProvider;
import org.joinsample.internal.limits.Resources;

/** Finds the files that a connection names, and makes a table of each. */
public final class FileTableProvider implements TableProvider {
  private static final List<String> DEMO_FILES = List.of("routes.csv", "airports.csv");

  /** Creates the provider, for {@link ServiceLoader}. */
  public FileTableProvider() {}

  @Override
  public Tables open(
      List<Path> paths, boolean demo, Map<String, String> textOptions, Resources resources) {
    FileSchema schema = new FileSchema(new DuckDb(resources.threads()), resources.memory());
    try {
      for (String name : demo ? DEMO_FILES : List.<String>of()) {
        schema.addFile(unpack(name, schema.database().scratchFolder()), Map.of());
      }
      for (Path path : paths) {
        files(path).forEach(file -> schema.addFile(file, textOptions));
      }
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
      throw ErrorCode.UNREADABLE_FILE.exception("the demo file " + name, e).causedBy(e);
    }
  }

  private static List<Path> files(Path path) {
    if (!Files.exists(path)) {
      throw ErrorCode.UNREADABLE_FILE.exception(path, "there is no such file or folder");
    }
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> entries = Files.list(path)) {
      List<Path> files =
          entries
              .filter(
                  file ->
                      Files.isRegularFile(file) && !file.getFileName().toString().startsWith("."))
              .filter(file -> FileFormat.of(file) != null && FileFormat.of(file) != FileFormat.TXT)
              .sorted()
              .toList();
      if (files.isEmpty()) {
        throw ErrorCode.UNREADABLE_FILE.exception(
            path, "the folder has no " + FileFormat.EXTENSIONS + " file");
      }
      return files;
    } catch (IOException e) {
      throw ErrorCode.UNREADABLE_FILE.exception(path, e).causedBy(e);
    }
  }
}
