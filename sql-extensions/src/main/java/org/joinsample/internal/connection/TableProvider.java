package org.joinsample.internal.connection;

import java.nio.file.Path;
import java.util.List;
import org.apache.calcite.schema.Schema;
import org.joinsample.internal.limits.Resources;

/**
 * Supplies the tables for the {@code data} and {@code demo} properties. It is found as a service.
 */
public interface TableProvider {
  /** Opens the tables. */
  Tables open(List<Path> paths, boolean demo, Resources resources);

  /** A schema that holds resources until its connection closes. */
  interface Tables extends Schema, AutoCloseable {
    @Override
    void close();
  }
}
