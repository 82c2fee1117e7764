package org.joinsample.internal.remote.compare;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.AsofJoin;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.remote.catalog.DatabaseKey;
import org.joinsample.internal.remote.catalog.DatabaseOrder;
import org.joinsample.internal.remote.catalog.DatabaseTable;
import org.jspecify.annotations.Nullable;

/**
 * Puts a {@link DatabaseKey} around each value that is compared, sorted or grouped, and that its
 * database would compare in another way than we do. It runs first, so that no rule reasons about
 * such values as plain text.
 *
 * <pre>
 * Filter(level >= 'medium')    to    Filter(KEY(level) >= KEY('medium'))
 * Aggregate(group name)        to    Project(VALUE(k)) over Aggregate(group k) over Project(k = KEY(name))
 * </pre>
 */
public final class KeyMarks {
  private final RexBuilder builder;
  private final Origins origins;
  private int sites;

  private KeyMarks(RelNode root) {
    this.builder = root.getCluster().getRexBuilder();
    this.origins = new Origins(root);
  }

  /** Rewrites a logical plan whose samples are not fused yet. */
  public static RelNode mark(RelNode root) {
    return Plans.anyNode(root, node -> DatabaseTable.scannedBy(node) != null)
        ? new KeyMarks(root).rewrite(root)
        : root;
  }

  /** Returns whether a marked plan's rows are sorted by keys, and so not by their own text. */
  public static boolean sortsByKeys(RelNode marked) {
    return marked instanceof Project project
        ? sortsByKeys(project.getInput())
        : marked instanceof Sort && Origins.givesKeys(marked);
  }

  private RelNode rewrite(RelNode written) {
    RelNode node = Plans.withInputs(written, this::rewrite);
    if ((node instanceof Project || node instanceof Filter) && sortsByKeys(node.getInput(0))) {
      // It no longer has the collation that it was created with.
      node = node.copy(node.getCluster().traitSetOf(Convention.NONE), node.getInputs());
    }
    if (node instanceof Sort sort) {
      return sort(sort);
    } else if (node instanceof Aggregate aggregate) {
      return aggregate(aggregate);
    } else if (node instanceof SetOp operation) {
      return operation instanceof Union && operation.all ? node : setOperation(operation);
    }
    return node instanceof AsofJoin ? node : node.accept(new Comparisons(node.getInputs()));
  }

  private @Nullable DatabaseKey keyFor(Origin origin, boolean equalityAlone) {
    return keyFor(origin.orderFor(equalityAlone));
  }

  private @Nullable DatabaseKey keyFor(@Nullable DatabaseOrder order) {
    return order == null ? null : new DatabaseKey(order, sites++);
  }

  private RexNode apply(@Nullable DatabaseKey key, RexNode value) {
    return key == null ? value : builder.makeCall(value.getType(), key, List.of(value));
  }

  private RelNode project(RelNode input, List<RexNode> columns) {
    return RexUtil.isIdentity(columns, input.getRowType())
        ? input
        : LogicalProject.create(input, List.of(), columns, (List<String>) null, Set.of());
  }

  private RelNode withValues(RelNode keyed, Map<Integer, DatabaseKey> keys, RelDataType rowType) {
    List<RexNode> columns = new ArrayList<>(builder.identityProjects(rowType));
    keys.forEach((column, key) -> columns.set(column, apply(key.inverse(), columns.get(column))));
    return LogicalProject.create(keyed, List.of(), columns, rowType, Set.of());
  }

  /** Returns a collation over the keys of some columns, which it appends to a list of columns. */
  private RelCollation byKeys(RelCollation collation, RelNode input, List<RexNode> columns) {
    List<RelFieldCollation> fields = new ArrayList<>();
    for (RelFieldCollation field : collation.getFieldCollations()) {
      DatabaseKey key = keyFor(origins.of(input, field.getFieldIndex()).sortOrder());
      fields.add(
          key == null
              ? field
              : field.withFieldIndex(append(columns, key, input, field.getFieldIndex())));
    }
    return RelCollations.of(fields);
  }

  private int append(List<RexNode> columns, @Nullable DatabaseKey key, RelNode input, int column) {
    columns.add(apply(key, builder.makeInputRef(input, column)));
    return columns.size() - 1;
  }

  private RelNode sort(Sort sort) {
    List<RexNode> columns = new ArrayList<>(builder.identityProjects(sort.getRowType()));
    RelCollation collation = byKeys(sort.getCollation(), sort.getInput(), columns);
    if (collation.equals(sort.getCollation())) {
      return sort;
    }
    // The planner drops a sort whose keys nobody asks for, unless it has an offset.
    RexNode offset = sort.offset == null ? builder.makeExactLiteral(BigDecimal.ZERO) : sort.offset;
    return Plans.leading(
        LogicalSort.create(project(sort.getInput(), columns), collation, offset, sort.fetch),
        sort.getRowType());
  }

  private RelNode aggregate(Aggregate aggregate) {
    RelNode input = aggregate.getInput();
    List<RexNode> columns = new ArrayList<>(builder.identityProjects(input.getRowType()));
    Map<Integer, DatabaseKey> keyed = new HashMap<>();
    for (int column : aggregate.getGroupSet()) {
      DatabaseKey key = keyFor(origins.of(input, column), true);
      if (key != null) {
        columns.set(column, apply(key, columns.get(column)));
        keyed.put(aggregate.getGroupSet().indexOf(column), key);
      }
    }
    List<AggregateCall> calls = new ArrayList<>();
    for (AggregateCall call : aggregate.getAggCallList()) {
      SqlKind kind = call.getAggregation().getKind();
      boolean extreme = kind == SqlKind.MIN || kind == SqlKind.MAX;
      List<Integer> arguments = new ArrayList<>();
      for (int column : call.getArgList()) {
        DatabaseKey key =
            extreme || (kind == SqlKind.COUNT && call.isDistinct())
                ? keyFor(origins.of(input, column), !extreme)
                : null;
        boolean replaced =
            !(columns.get(column) instanceof RexInputRef) && kind != SqlKind.GROUPING;
        arguments.add(key != null || replaced ? append(columns, key, input, column) : column);
        if (key != null && extreme) {
          keyed.put(aggregate.getGroupCount() + calls.size(), key);
        }
      }
      calls.add(
          call.withArgList(arguments).withCollation(byKeys(call.getCollation(), input, columns)));
    }
    RelNode keys = project(input, columns);
    return keys.equals(input)
        ? aggregate
        : withValues(
            aggregate.copy(
                aggregate.getTraitSet(),
                keys,
                aggregate.getGroupSet(),
                aggregate.getGroupSets(),
                calls),
            keyed,
            aggregate.getRowType());
  }

  private RelNode setOperation(SetOp operation) {
    Map<Integer, DatabaseKey> keyed = new HashMap<>();
    for (int column = 0; column < operation.getRowType().getFieldCount(); column++) {
      DatabaseKey key = keyFor(origins.of(operation, column), true);
      if (key != null) {
        keyed.put(column, key);
      }
    }
    RelNode compared =
        Plans.withInputs(
            operation,
            input ->
                project(
                    input,
                    builder.identityProjects(input.getRowType()).stream()
                        .map(column -> apply(keyed.get(((RexInputRef) column).getIndex()), column))
                        .toList()));
    return keyed.isEmpty() ? operation : withValues(compared, keyed, operation.getRowType());
  }

  /** Marks the comparisons, windows and sub-queries in one node's expressions. */
  private final class Comparisons extends RexShuttle {
    private final List<RelNode> inputs;

    /** The latest key for each first operand, so that a list after IN is one site. */
    private final Map<List<Object>, DatabaseKey> ofLists = new HashMap<>();

    Comparisons(List<RelNode> inputs) {
      this.inputs = inputs;
    }

    @Override
    public RexNode visitCall(RexCall written) {
      if (written.isA(SqlKind.SEARCH)
          && origins.of(written.getOperands().get(0), inputs).orderFor(false) != null) {
        return RexUtil.expandSearch(builder, null, written).accept(this);
      }
      RexCall call = (RexCall) super.visitCall(written);
      List<RexNode> sides = call.getOperands();
      if (!call.isA(SqlKind.BINARY_COMPARISON)
          || !sides.stream().allMatch(side -> SqlTypeUtil.isCharacter(side.getType()))) {
        return call;
      }
      DatabaseKey key =
          keyFor(
              Origin.common(origins.of(sides.get(0), inputs), origins.of(sides.get(1), inputs)),
              !call.isA(SqlKind.ORDER_COMPARISON));
      sides = List.of(beside(sides.get(1), sides.get(0)), beside(sides.get(0), sides.get(1)));
      if (key == null) {
        return sides.equals(call.getOperands()) ? call : call.clone(call.getType(), sides);
      }
      DatabaseKey shared =
          RexUtil.isConstant(sides.get(1))
              ? ofLists.computeIfAbsent(List.of(sides.get(0), key.order()), unused -> key)
              : key;
      return call.clone(call.getType(), sides.stream().map(side -> apply(shared, side)).toList());
    }

    @Override
    public RexNode visitOver(RexOver written) {
      RexOver over = (RexOver) super.visitOver(written);
      DatabaseKey key =
          over.isA(Set.of(SqlKind.MIN, SqlKind.MAX))
              ? keyFor(origins.of(over.getOperands().get(0), inputs), false)
              : null;
      return key == null
          ? over
          : apply(
              key.inverse(),
              over.accept(
                  new RexShuttle() {
                    @Override
                    protected List<RexNode> visitList(
                        List<? extends RexNode> operands, boolean @Nullable [] changed) {
                      if (!operands.equals(over.getOperands())) {
                        return List.copyOf(operands);
                      }
                      requireNonNull(changed)[0] = true;
                      return List.of(KeyMarks.this.apply(key, operands.get(0)));
                    }
                  }));
    }

    @Override
    public RexWindow visitWindow(RexWindow written) {
      RexWindow window = super.visitWindow(written);
      List<RexNode> partition =
          window.partitionKeys.stream()
              .map(value -> apply(keyFor(origins.of(value, inputs), true), value))
              .toList();
      ImmutableList<RexFieldCollation> order =
          window.orderKeys.stream()
              .map(
                  key ->
                      new RexFieldCollation(
                          apply(keyFor(origins.of(key.left, inputs).sortOrder()), key.left),
                          key.right))
              .collect(ImmutableList.toImmutableList());
      return partition.equals(window.partitionKeys) && order.equals(window.orderKeys)
          ? window
          : builder.makeWindow(
              partition,
              order,
              window.getLowerBound(),
              window.getUpperBound(),
              window.isRows(),
              window.getExclude());
    }

    /** PostgreSQL compares a varchar with a char as a char, whose trailing spaces do not count. */
    private RexNode beside(RexNode other, RexNode value) {
      RexNode bare = RexUtil.removeCast(other);
      boolean padded =
          bare.getType().getSqlTypeName() == SqlTypeName.CHAR
              && !(bare instanceof RexLiteral)
              && origins.of(value, inputs) instanceof Origin.Column column
              && column.paddedBesideChar();
      return padded
          ? builder.makeCall(
              SqlStdOperatorTable.TRIM,
              builder.makeFlag(SqlTrimFunction.Flag.TRAILING),
              builder.makeLiteral(" "),
              value)
          : value;
    }

    @Override
    public RexNode visitSubQuery(RexSubQuery written) {
      RexSubQuery query = (RexSubQuery) super.visitSubQuery(written);
      RelNode rows = rewrite(query.rel);
      boolean equality =
          !(query.getOperator() instanceof SqlQuantifyOperator quantified)
              || !quantified.comparisonKind.belongsTo(SqlKind.ORDER_COMPARISON);
      List<RexNode> operands = new ArrayList<>(query.getOperands());
      List<RexNode> columns = new ArrayList<>(builder.identityProjects(rows.getRowType()));
      for (int i = 0; i < operands.size(); i++) {
        DatabaseKey key =
            keyFor(
                Origin.common(origins.of(operands.get(i), inputs), origins.of(rows, i)), equality);
        operands.set(i, KeyMarks.this.apply(key, operands.get(i)));
        columns.set(i, KeyMarks.this.apply(key, columns.get(i)));
      }
      RelNode compared = project(rows, columns);
      return compared.equals(query.rel)
          ? query
          : query.clone(query.getType(), operands).clone(compared);
    }

    private RexNode apply(@Nullable DatabaseKey key, RexNode value) {
      return KeyMarks.this.apply(key, value);
    }
  }
}
