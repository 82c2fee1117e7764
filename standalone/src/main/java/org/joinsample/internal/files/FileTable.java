package org.joinsample.internal.files;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.nio.file.Path;
import java.util.List;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.util.ImmutableBitSet;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.connection.CurrentCall;
import org.joinsample.internal.functions.HasFineTimes;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.planner.scan.ColumnarScan;
import org.joinsample.internal.planner.scan.PartFilter;
import org.joinsample.internal.planner.scan.SqlTable;
import org.joinsample.internal.runtime.memory.MemoryPool;
import org.joinsample.internal.text.TextOptions;
import org.jspecify.annotations.Nullable;

/** Files as a table. They are looked at again for each query, so that a change is noticed. */
final class FileTable extends AbstractTable implements TranslatableTable, SqlTable, HasFineTimes {
  private static final int MAX_SOURCES = 64;

  private final Location location;
  private final List<Path> hidden;
  private final TextOptions options;
  private final DuckDb database;
  private final MemoryPool memory;
  private @Nullable FileVersion version;

  /** By the parts that they read. Cached columns and counts are found through their source. */
  private final Cache<List<Integer>, FileSource> sources =
      CacheBuilder.newBuilder().maximumSize(MAX_SOURCES).build();

  /**
   * Creates a table.
   *
   * @param hidden the files and folders that would have had its name
   */
  FileTable(
      Location location,
      List<Path> hidden,
      TextOptions options,
      DuckDb database,
      MemoryPool memory) {
    this.location = location;
    this.hidden = hidden;
    this.options = options;
    this.database = database;
    this.memory = memory;
  }

  private synchronized FileVersion current() {
    Location.Listing listing = location.list();
    if (version == null || !version.listing().equals(listing)) {
      if (version != null) {
        version.discard();
      }
      version = null;
      sources.invalidateAll();
      version = new FileVersion(location.path(), listing, options, database, CurrentCall.stop());
      for (Path other : hidden) {
        version.warn(
            "this table has the name that " + other + " would have; rename that to read it");
      }
    }
    return version;
  }

  /** Listing a large folder takes time, so planning goes by what the validator has just seen. */
  private synchronized FileVersion latest() {
    return version == null ? current() : version;
  }

  /**
   * Calcite asks for this class when a statement names the table, but not when it lists metadata.
   * So a table that cannot be read fails here, and not in {@link #getRowType}.
   */
  @Override
  public <C> @Nullable C unwrap(Class<C> type) {
    if (type == Prepare.PreparingTable.class) {
      current();
    }
    return super.unwrap(type);
  }

  /** A table that cannot be read has no columns, so that those of the others can be listed. */
  @Override
  public RelDataType getRowType(RelDataTypeFactory factory) {
    RelDataTypeFactory.Builder type = factory.builder();
    try {
      current().columns().forEach(column -> type.add(column.name(), column.calciteType(factory)));
    } catch (JoinSampleException e) {
      if (e.code() == ErrorCode.CANCELLED || e.code() == ErrorCode.TIMED_OUT) {
        throw e;
      }
      CurrentCall.warn(String.valueOf(e.getMessage()));
    }
    return type.build();
  }

  @Override
  public synchronized FileSource open(RelDataType plannedType, PartFilter filter) {
    FileVersion now = current();
    List<FileColumn> columns = now.columns();
    boolean same = columns.size() == plannedType.getFieldCount();
    for (int i = 0; same && i < columns.size(); i++) {
      RelDataTypeField planned = plannedType.getFieldList().get(i);
      same =
          planned.getName().equals(columns.get(i).name())
              && planned.getType().getSqlTypeName() == columns.get(i).type()
              && (TimeTypes.digits(planned.getType()) > TimeTypes.MILLIS)
                  == (columns.get(i).holder() == KeyType.FINE_TIME);
    }
    if (!same) {
      throw ErrorCode.INPUT_CHANGED.exception("The columns of " + location.path());
    }
    return sources
        .asMap()
        .computeIfAbsent(
            now.parts(filter), parts -> new FileSource(new PartSelection(now, parts), memory));
  }

  @Override
  public ImmutableBitSet partitionColumns() {
    return latest().partitionColumns();
  }

  @Override
  public double estimatedRows() {
    return latest().storage().estimatedRows();
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
    return ColumnarScan.create(context.getCluster(), table, this);
  }

  @Override
  public Engine engine() {
    return database;
  }

  @Override
  public String relation(RelDataType plannedType, PartFilter filter, StopCheck stop) {
    return open(plannedType, filter).relation(stop);
  }

  @Override
  public String toString() {
    return location.path().toString();
  }
}
