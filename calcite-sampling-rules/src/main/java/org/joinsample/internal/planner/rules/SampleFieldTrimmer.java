package org.joinsample.internal.planner.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql2rel.RelFieldTrimmer;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.mapping.Mapping;
import org.apache.calcite.util.mapping.MappingType;
import org.apache.calcite.util.mapping.Mappings;
import org.joinsample.internal.planner.rel.GraphSample;
import org.joinsample.internal.planner.rel.InputInfo;
import org.joinsample.internal.planner.rel.JoinSample;
import org.joinsample.internal.planner.rel.LogicalGraphSample;
import org.joinsample.internal.planner.rel.LogicalReservoirSample;
import org.joinsample.internal.planner.rel.Plans;

/**
 * Prunes columns through samples. Calcite finds the {@code trimFields} overloads by their types.
 */
public final class SampleFieldTrimmer extends RelFieldTrimmer {
  private final RelBuilder builder;

  /** For each clause, the columns that any of its readers uses. */
  private final Map<Integer, ImmutableBitSet> usedByClause = new HashMap<>();

  private SampleFieldTrimmer(RelBuilder builder) {
    super(null, builder);
    this.builder = builder;
  }

  static RelNode trimAll(RelNode root) {
    SampleFieldTrimmer trimmer =
        new SampleFieldTrimmer(RelFactories.LOGICAL_BUILDER.create(root.getCluster(), null));
    Set<Integer> clauses = new HashSet<>();
    boolean shared =
        Plans.anyNode(
            root, node -> node instanceof JoinSample sample && !clauses.add(sample.clause().id()));
    // A reader that is trimmed early has not seen the later ones' columns, so repeat until none are
    // new.
    while (true) {
      Map<Integer, ImmutableBitSet> before = Map.copyOf(trimmer.usedByClause);
      RelNode trimmed = trimmer.trim(root);
      if (!shared || before.equals(trimmer.usedByClause)) {
        return trimmed;
      }
    }
  }

  /** Keeps each input's key columns, and those of its other columns that are used. */
  public TrimResult trimFields(
      LogicalGraphSample sample, ImmutableBitSet used, Set<RelDataTypeField> extra) {
    ImmutableBitSet kept = kept(sample, used);
    List<RelNode> inputs = new ArrayList<>();
    List<InputInfo> infos = new ArrayList<>();
    for (int input = 0, offset = 0; input < sample.infos().size(); input++) {
      InputInfo info = sample.infos().get(input);
      int keys = sample.shape().keyWidth(input);
      ImmutableBitSet payload =
          kept.intersect(ImmutableBitSet.range(offset, offset + info.payloadWidth()))
              .shift(-offset);
      inputs.add(
          narrow(sample.getInput(input), ImmutableBitSet.range(keys).union(payload.shift(keys))));
      infos.add(info.keep(payload));
      offset += info.payloadWidth();
    }
    List<RelDataTypeField> fields =
        kept.asList().stream().map(sample.getRowType().getFieldList()::get).toList();
    GraphSample.Parts parts =
        new GraphSample.Parts(
            sample.clause(),
            sample.shape(),
            infos,
            JoinSample.rowType(sample.getCluster(), fields));
    return trimmed(sample, LogicalGraphSample.create(inputs, parts), kept);
  }

  /** Keeps the join's columns that are used. */
  public TrimResult trimFields(
      LogicalReservoirSample sample, ImmutableBitSet used, Set<RelDataTypeField> extra) {
    ImmutableBitSet kept = kept(sample, used);
    ImmutableBitSet some = kept.isEmpty() ? ImmutableBitSet.of(0) : kept;
    RelNode join = narrow(sample.getInput(0), some);
    return trimmed(
        sample, LogicalReservoirSample.create(join, sample.clause(), sample.reason()), some);
  }

  /** All readers of a clause keep the same columns, so that they can share its rows. */
  private ImmutableBitSet kept(JoinSample sample, ImmutableBitSet used) {
    ImmutableBitSet all = ImmutableBitSet.range(sample.visibleColumns());
    return usedByClause.merge(sample.clause().id(), used.intersect(all), ImmutableBitSet::union);
  }

  private TrimResult trimmed(JoinSample before, JoinSample after, ImmutableBitSet kept) {
    int width = before.getRowType().getFieldCount();
    Mapping mapping =
        Mappings.create(MappingType.INVERSE_SURJECTION, width, after.getRowType().getFieldCount());
    int target = 0;
    for (int source : kept.union(ImmutableBitSet.range(before.visibleColumns(), width))) {
      mapping.set(source, target++);
    }
    return result(after, mapping);
  }

  /** Returns exactly the given fields of an input, or one field if none is wanted. */
  private RelNode narrow(RelNode input, ImmutableBitSet fields) {
    ImmutableBitSet wanted = fields.isEmpty() ? ImmutableBitSet.of(0) : fields;
    ImmutableBitSet needed =
        orderFollowsColumns(input)
            ? ImmutableBitSet.range(input.getRowType().getFieldCount())
            : wanted;
    TrimResult child = dispatchTrimFields(input, needed, Set.of());
    builder.push(child.left);
    return builder
        .project(
            wanted.asList().stream()
                .map(field -> builder.field(child.right.getTarget(field)))
                .toList())
        .build();
  }

  /**
   * Returns whether pruning could change the order of an input's rows, and so the rows that a seed
   * draws: an unused window is not evaluated, and an aggregate without calls may be removed.
   */
  private static boolean orderFollowsColumns(RelNode rel) {
    if (rel instanceof Aggregate || (rel instanceof Project project && project.containsOver())) {
      return true;
    }
    if (rel instanceof JoinSample) {
      return false;
    }
    // A join's right side orders only the partners of one row, of which a sub-query gives one.
    List<RelNode> ordering =
        rel instanceof BiRel pair && isSubQuery(pair.getRight())
            ? List.of(pair.getLeft())
            : rel.getInputs();
    return ordering.stream().anyMatch(SampleFieldTrimmer::orderFollowsColumns);
  }

  private static boolean isSubQuery(RelNode right) {
    return right instanceof Aggregate aggregate && aggregate.getAggCallList().size() <= 1;
  }
}
