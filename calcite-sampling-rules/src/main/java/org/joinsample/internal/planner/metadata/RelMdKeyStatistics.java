package org.joinsample.internal.planner.metadata;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.metadata.MetadataDef;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.ReflectiveRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.joinsample.statistics.ColumnOrigins;
import org.joinsample.statistics.KeyStatistics;
import org.joinsample.statistics.TableStatistics;
import org.jspecify.annotations.Nullable;

/** Provides {@link KeyStatistics}. Calcite calls the overload that fits each node. */
public final class RelMdKeyStatistics implements MetadataHandler<KeyStatistics> {
  /** The provider. A host may chain its own before it. */
  public static final RelMetadataProvider SOURCE =
      ReflectiveRelMetadataProvider.reflectiveSource(
          new RelMdKeyStatistics(), KeyStatistics.Handler.class);

  private RelMdKeyStatistics() {}

  /** Asks the cluster's provider about a relation, or this one if the cluster's has no handler. */
  public static @Nullable ColumnOrigins query(RelNode rel) {
    RelMetadataProvider hosts = rel.getCluster().getMetadataProvider();
    RelMetadataProvider provider =
        hosts == null || hosts.handlers(KeyStatistics.Handler.class).isEmpty() ? SOURCE : hosts;
    return MetadataHandlers.of(provider)
        .handler(KeyStatistics.Handler.class)
        .origins(rel, rel.getCluster().getMetadataQuery());
  }

  @Override
  public MetadataDef<KeyStatistics> getDef() {
    return KeyStatistics.DEF;
  }

  /** Anything that may drop, add or reorder rows has none. */
  public @Nullable ColumnOrigins origins(RelNode rel, RelMetadataQuery mq) {
    return null;
  }

  /** A plain scan has its table's. */
  public @Nullable ColumnOrigins origins(LogicalTableScan scan, RelMetadataQuery mq) {
    TableStatistics table = scan.getTable().unwrap(TableStatistics.class);
    return table == null ? null : new ColumnOrigins(table, scan.identity());
  }

  /** A projection passes them on. */
  public @Nullable ColumnOrigins origins(Project project, RelMetadataQuery mq) {
    ColumnOrigins input = project.containsOver() ? null : query(project.getInput());
    if (input == null) {
      return null;
    }
    List<Integer> columns = new ArrayList<>();
    for (RexNode expression : project.getProjects()) {
      columns.add(expression instanceof RexInputRef ref ? input.columns().get(ref.getIndex()) : -1);
    }
    return new ColumnOrigins(input.table(), List.copyOf(columns));
  }
}
