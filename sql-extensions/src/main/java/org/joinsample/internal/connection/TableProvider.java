package org.joinsample.internal.connection;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.calcite.schema.Schema;
import org.joinsample.internal.runtime.memory.Resources;

/**
 * Supplies the tables for the {@code data} and {@code demo} properties. It is found as a service.
 */
public interface TableProvider {
  /** Opens the tables. The options for text files are named without their prefix. */
  Tables open(List<Path> paths, boolean demo, Map<String, String> textOptions, Resources resources);

  /** A schema that holds resources until its connection closes. */
  interface Tables extends Schema, AutoCloseable {
    @Override
    void close();
  }
}
