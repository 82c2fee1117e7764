package org.joinsample.internal.connection;

import java.util.ServiceLoader;
import org.apache.calcite.schema.Schema;
import org.joinsample.ErrorCode;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/** The file tables and the memory pool of one connection, or of all of a server's. */
public final class SharedData implements AutoCloseable {
  private final Resources resources;
  private final TableProvider.@Nullable Tables files;

  /** Finds the files that the settings name. */
  public SharedData(Settings settings) {
    resources = settings.resources();
    if (settings.data().isEmpty() && !settings.demo()) {
      files = null;
      return;
    }
    files =
        ServiceLoader.load(TableProvider.class, SharedData.class.getClassLoader())
            .findFirst()
            .orElseThrow(
                () ->
                    ErrorCode.NO_FILE_READER.exception(
                        settings.demo() ? Settings.DEMO : Settings.DATA))
            .open(settings.data(), settings.demo(), settings.textOptions(), resources);
  }

  /** Returns the memory and threads. */
  public Resources resources() {
    return resources;
  }

  @Nullable Schema files() {
    return files;
  }

  @Override
  public void close() {
    resources.memory().cache().clear();
    if (files != null) {
      files.close();
    }
  }
}
