package org.joinsample.internal.files;

import java.nio.file.Path;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.schema.impl.AbstractTable;
import org.joinsample.ErrorCode;
import org.joinsample.internal.columnar.ColumnSource;
import org.joinsample.internal.columnar.ColumnarTable;
import org.joinsample.internal.connection.CurrentCall;
import org.joinsample.internal.limits.MemoryPool;
import org.joinsample.internal.text.TextOptions;
import org.jspecify.annotations.Nullable;

/** A file as a table. It is looked at again for each query, so that a change is noticed. */
final class FileTable extends AbstractTable implements ColumnarTable {
  private final Path path;
  private final FileFormat format;
  private final TextOptions options;
  private final DuckDb database;
  private final MemoryPool memory;
  private @Nullable FileVersion version;
  private @Nullable FileSource source;

  FileTable(Path path, FileFormat format, TextOptions options, DuckDb database, MemoryPool memory) {
    this.options = options;
    this.path = path;
    this.format = format;
    this.database = database;
    this.memory = memory;
  }

  Path path() {
    return path;
  }

  private synchronized FileVersion current() {
    if (version == null || !version.isCurrent()) {
      if (version != null) {
        version.discard();
      }
      version = null;
      source = null;
      version = new FileVersion(path, format, options, database, CurrentCall.guard());
    }
    return version;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory factory) {
    RelDataTypeFactory.Builder type = factory.builder();
    current().columns().forEach(column -> type.add(column.name(), column.calciteType(factory)));
    return type.build();
  }

  @Override
  public synchronized ColumnSource open(RelDataType plannedType) {
    FileVersion now = current();
    List<FileColumn> columns = now.columns();
    boolean same = columns.size() == plannedType.getFieldCount();
    for (int i = 0; same && i < columns.size(); i++) {
      RelDataTypeField planned = plannedType.getFieldList().get(i);
      same =
          planned.getName().equals(columns.get(i).name())
              && planned.getType().getSqlTypeName() == columns.get(i).type();
    }
    if (!same) {
      throw ErrorCode.INPUT_CHANGED.exception("The columns of " + path);
    }
    if (source == null) {
      source = new FileSource(now, memory);
    }
    return source;
  }

  @Override
  public double estimatedRows() {
    return current().estimatedRows();
  }
}
