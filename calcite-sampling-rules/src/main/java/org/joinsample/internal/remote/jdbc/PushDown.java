package org.joinsample.internal.remote.jdbc;

import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.calcite.adapter.jdbc.JdbcTableScan;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.util.Util;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.planner.rel.GraphSample;
import org.joinsample.internal.planner.rel.InputInfo;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.rel.LogicalGraphSample;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.remote.compare.Origins;
import org.joinsample.internal.remote.sql.QueryWriter;
import org.joinsample.internal.runtime.count.OfferedStatistics;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/**
 * Moves a plan's samples, or as much of them as it can, into the databases that hold their inputs.
 *
 * <p>The choice rests on the query and the settings alone, so a seed repeats. It is made before
 * columns are pruned, since a database ranks rows by all their columns, and carried out afterwards,
 * so that only the used columns come back.
 */
public final class PushDown {
  private final Resources resources;
  private final Map<Integer, JoinSample> unpruned = new HashMap<>();
  private final Map<List<Object>, Optional<RemoteSample>> remote = new HashMap<>();

  private PushDown(Resources resources) {
    this.resources = resources;
  }

  /** Notes the samples of a plan that is fused, but not pruned. */
  public static PushDown survey(RelNode root) {
    PushDown result = new PushDown(Resources.of(root));
    Plans.anyNode(
        root,
        node -> {
          if (node instanceof JoinSample sample) {
            result.unpruned.put(sample.clause().id(), sample);
          }
          return false;
        });
    return result;
  }

  /** Returns the node by which a database runs a whole query, sub-queries and all; or else null. */
  public static @Nullable RelNode withSubQueries(RelNode root) {
    return Plans.anyExpression(root, RexSubQuery.class::isInstance)
        ? PlainQueries.whole(root)
        : null;
  }

  /** Rewrites the same plan, after pruning. */
  public RelNode apply(RelNode root) {
    if (root instanceof TableModify) {
      // Calcite's adapter runs a change whole, unless it reads a sample.
      return Plans.rewrite(root, node -> node instanceof JoinSample sample ? move(sample) : node);
    }
    return Plans.anyNode(root, JdbcTableScan.class::isInstance)
        ? LocalKeys.compute(PlainQueries.push(root, this::move))
        : root;
  }

  private RelNode move(JoinSample sample) {
    RemoteSample whole = resources.pushDown() ? whole(sample) : null;
    if (whole != null) {
      ImmutableMap<String, Object> terms =
          ImmutableMap.of(
              "method", sample.clause().spec().method().name(),
              "clause", sample.clause().id(),
              "sql", whole.sql());
      return new EnumerableDatabaseQuery(sample, whole, terms);
    }
    if (!(sample instanceof LogicalGraphSample graph)) {
      return sample.copy(
          sample.getTraitSet(), List.of(PlainQueries.stream(sample.getInput(0), null, this::move)));
    }
    List<RelNode> inputs = new ArrayList<>();
    List<InputInfo> infos = new ArrayList<>(graph.infos());
    for (int i = 0; i < infos.size(); i++) {
      RelNode input = graph.getInput(i);
      List<KeyType> keys = graph.shape().graph().inputs().get(i).types();
      RemoteCounts counts = resources.pushDown() ? counts(input, keys) : null;
      inputs.add(PlainQueries.stream(input, counts, this::move));
      if (counts != null) {
        int payload = infos.get(i).payloadWidth();
        OfferedStatistics offered =
            new OfferedStatistics(
                counts, Util.range(keys.size()), Collections.nCopies(payload, -1));
        infos.set(i, new InputInfo(payload, offered, InputInfo.Statistics.COUNTS, false, false));
      }
    }
    return inputs.equals(graph.getInputs())
        ? graph
        : LogicalGraphSample.create(
            inputs,
            new GraphSample.Parts(graph.clause(), graph.shape(), infos, graph.getRowType()));
  }

  private @Nullable RemoteSample whole(JoinSample sample) {
    JoinSample original = unpruned.get(sample.clause().id());
    List<String> columns = sample.getRowType().getFieldNames().subList(0, sample.visibleColumns());
    if (original == null || !original.getRowType().getFieldNames().containsAll(columns)) {
      return null;
    }
    return remote
        .computeIfAbsent(
            List.of(sample.clause().id(), columns),
            key -> Optional.ofNullable(RemoteSample.of(original, columns, resources)))
        .orElse(null);
  }

  /** Opaque keys are ordered as a scan meets them, and counts are not told of parameters. */
  private static @Nullable RemoteCounts counts(RelNode input, List<KeyType> keys) {
    RemoteDatabase database = QueryWriter.isScan(input) ? RemoteDatabase.of(input) : null;
    if (database == null
        || keys.contains(KeyType.OPAQUE)
        || Origins.givesKeys(input)
        || database.explain(input) == null
        || Plans.anyExpression(input, RexDynamicParam.class::isInstance)) {
      return null;
    }
    RemoteCounts counts = RemoteCounts.of(database, input, keys.size());
    return database.explain(counts.plan()) == null ? null : counts;
  }
}
