package org.joinsample.internal.planner.rules;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.joinsample.Allocation;
import org.joinsample.ErrorCode;
import org.joinsample.JoinSampleException;
import org.joinsample.SizeUnit;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.method.SampleSize;
import org.joinsample.internal.planner.graph.JoinAnalysis;
import org.joinsample.internal.planner.metadata.RelMdKeyStatistics;
import org.joinsample.internal.planner.rel.GraphSample;
import org.joinsample.internal.planner.rel.InputInfo;
import org.joinsample.internal.planner.rel.JoinShape;
import org.joinsample.internal.planner.rel.LogicalGraphSample;
import org.joinsample.internal.planner.rel.LogicalJoinSample;
import org.joinsample.internal.planner.rel.LogicalReservoirSample;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.planner.rel.SampleClause;
import org.joinsample.internal.planner.scan.HostColumns;
import org.joinsample.internal.runtime.count.OfferedStatistics;
import org.joinsample.statistics.ColumnOrigins;
import org.joinsample.statistics.KeyCounts;
import org.jspecify.annotations.Nullable;

/**
 * Fuses a sample with its join, before any other rule can change or claim the join.
 *
 * <pre>
 * LogicalJoinSample              LogicalGraphSample
 *   Filter               to        Project(keys, columns) over Filter over A
 *     Join(A, B)                   Project(keys, columns) over Filter over B
 * </pre>
 *
 * <p>A join that has no graph stays as it is, under a {@link LogicalReservoirSample}. Either way
 * the rows to be sampled are the same, so the distribution is unchanged.
 */
final class FuseJoinRule extends RelOptRule {

  // RelRule would need a configuration class from an annotation processor.
  @SuppressWarnings("deprecation")
  FuseJoinRule() {
    super(operand(LogicalJoinSample.class, any()), "FuseJoinRule");
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    LogicalJoinSample sample = call.rel(0);
    try {
      call.transformTo(fuse(sample));
    } catch (JoinSampleException e) {
      throw sample.clause().place(e);
    }
  }

  private static RelNode fuse(LogicalJoinSample sample) {
    SampleClause clause = sample.clause();
    JoinAnalysis.Outcome outcome = JoinAnalysis.of(sample.getInput(0));
    if (!(outcome instanceof JoinAnalysis.Counted counted)) {
      String reason = ((JoinAnalysis.Run) outcome).reason();
      if (clause.spec().unit() == SizeUnit.INPUT_ROWS) {
        throw ErrorCode.INPUTS_NOT_SEPARABLE.exception(reason);
      }
      return LogicalReservoirSample.create(Plans.projected(sample.getInput(0)), clause, reason);
    }
    JoinShape shape = counted.shape();
    if (clause.spec().allocation() != Allocation.UNBIASED && !shape.graph().isPaperShape()) {
      throw ErrorCode.ALLOCATION_NEEDS_SIMPLE_JOIN.exception(clause.spec().allocation());
    }
    if (clause.size().literal() != null) {
      SampleSize.of(clause.spec().unit(), clause.size().literal())
          .checkCovers(counted.inputs().size());
    }
    List<RelNode> inputs = counted.inputs().stream().map(HostColumns::scanning).toList();
    List<InputInfo> infos = new ArrayList<>();
    for (RelNode input : inputs) {
      infos.add(describe(input, shape.graph().inputs().get(infos.size()).types()));
    }
    return LogicalGraphSample.create(
        inputs, new GraphSample.Parts(clause, shape, infos, sample.getRowType()));
  }

  private static InputInfo describe(RelNode input, List<KeyType> keyTypes) {
    int keys = keyTypes.size();
    int payload = input.getRowType().getFieldCount() - keys;
    if (!isOverOneTable(input) || Plans.anyNode(input, HostColumns::isScan)) {
      return InputInfo.unknown(payload);
    }
    OfferedStatistics offered = null;
    ColumnOrigins origins = RelMdKeyStatistics.query(input);
    // Opaque keys are ordered as a scan meets them, which counts from elsewhere cannot tell.
    if (origins != null
        && !origins.columns().subList(0, keys).contains(-1)
        && !keyTypes.contains(KeyType.OPAQUE)) {
      offered =
          new OfferedStatistics(
              origins.table(),
              origins.columns().subList(0, keys),
              Util.skip(origins.columns(), keys));
    }
    RelMetadataQuery mq = input.getCluster().getMetadataQuery();
    // A key column is also among the input's own, and Calcite may name either.
    List<RexNode> columns = ((Project) input).getProjects();
    Set<RexNode> keyColumns = Set.copyOf(columns.subList(0, keys));
    boolean sorted =
        Util.first(mq.collations(input), ImmutableList.<RelCollation>of()).stream()
            .anyMatch(
                collation ->
                    keys > 0
                        && keyColumns.equals(
                            collation.getKeys().stream()
                                .limit(keyColumns.size())
                                .map(columns::get)
                                .collect(Collectors.toSet())));
    boolean unique =
        keys > 0 && Boolean.TRUE.equals(mq.areColumnsUnique(input, ImmutableBitSet.range(keys)));
    return new InputInfo(payload, offered, availability(offered), sorted, unique);
  }

  /** Calcite's metadata fails on some plans that still hold sub-queries, so those are not asked. */
  private static boolean isOverOneTable(RelNode input) {
    return !Plans.anyNode(input, node -> node.getInputs().size() > 1)
        && !Plans.anyExpression(input, RexSubQuery.class::isInstance);
  }

  private static InputInfo.Statistics availability(@Nullable OfferedStatistics offered) {
    if (offered == null) {
      return InputInfo.Statistics.SCAN;
    }
    KeyCounts counts = offered.table().counts(offered.keyColumns());
    Object version = offered.table().version();
    boolean complete = counts != null && counts.isComplete();
    if (offered.currentIndex(version) != null) {
      return counts != null && complete && Objects.equals(version, counts.version())
          ? InputInfo.Statistics.COUNTS_AND_INDEX
          : InputInfo.Statistics.SCAN_AND_INDEX;
    } else if (complete) {
      return InputInfo.Statistics.COUNTS;
    }
    return counts == null ? InputInfo.Statistics.SCAN : InputInfo.Statistics.FREQUENT_KEYS;
  }
}
