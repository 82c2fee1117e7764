package org.joinsample.statistics;

import org.apache.calcite.linq4j.tree.Types;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.Metadata;
import org.apache.calcite.rel.metadata.MetadataDef;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.jspecify.annotations.Nullable;

/** Metadata: where a relation's key counts and indexes can be had. */
public interface KeyStatistics extends Metadata {
  /** The definition by which Calcite knows this kind of metadata. */
  MetadataDef<KeyStatistics> DEF =
      MetadataDef.of(
          KeyStatistics.class, Handler.class, Types.lookupMethod(KeyStatistics.class, "origins"));

  /** Returns the table behind the relation, or null if its statistics do not apply. */
  @Nullable ColumnOrigins origins();

  /** Computes this metadata. */
  interface Handler extends MetadataHandler<KeyStatistics> {
    /** See {@link KeyStatistics#origins}. */
    @Nullable ColumnOrigins origins(RelNode rel, RelMetadataQuery mq);

    @Override
    default MetadataDef<KeyStatistics> getDef() {
      return DEF;
    }
  }
}
