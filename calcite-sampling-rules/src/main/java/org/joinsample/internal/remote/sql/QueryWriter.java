package org.joinsample.internal.remote.sql;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Uncollect;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.remote.lower.Functions;
import org.joinsample.internal.remote.lower.Lowering;
import org.jspecify.annotations.Nullable;

/**
 * Writes a plan as one query. A node that several others read becomes a CTE, computed once; a mere
 * scan is read again instead. Calcite's own writer would copy such nodes, and would leave division,
 * collation and escapes to mean whatever they mean in the target.
 */
public final class QueryWriter {
  private static final int MAX_ALIAS_STEM = 24;

  private final Target target;
  private final Function<TableScan, List<String>> tableNames;
  private final Function<RexDynamicParam, @Nullable RexNode> parameters;
  private final RelNode root;
  private final IdentityHashMap<RelNode, Integer> readers = new IdentityHashMap<>();
  private final IdentityHashMap<RelNode, String> shared = new IdentityHashMap<>();
  private final List<String> definitions = new ArrayList<>();
  private String prefix = "step";
  private int aliases;

  private QueryWriter(
      RelNode root,
      Target target,
      Function<TableScan, List<String>> tableNames,
      Function<RexDynamicParam, @Nullable RexNode> parameters) {
    this.root = root;
    this.target = target;
    this.tableNames = tableNames;
    this.parameters = parameters;
  }

  /**
   * Returns the query for a plan. Its rows are in order if the plan is a sort, or projects one.
   *
   * @param tableNames gives the parts of a table's name in the target
   * @param parameters gives a parameter's value, or null to leave a question mark
   * @throws JoinSampleException if the target might give other rows than Calcite would
   */
  public static String write(
      RelNode plan,
      Target target,
      Function<TableScan, List<String>> tableNames,
      Function<RexDynamicParam, @Nullable RexNode> parameters) {
    return new QueryWriter(plan, target, tableNames, parameters).write();
  }

  private String write() {
    survey(root);
    List<Project> projects = new ArrayList<>();
    RelNode top = root;
    while (top instanceof Project project && !project.containsOver()) {
      projects.add(0, project);
      top = project.getInput();
    }
    Block block;
    if (top instanceof Sort sort && !sort.getCollation().getKeys().isEmpty()) {
      block = wrap(sort.fetch == null && sort.offset == null ? sort.getInput() : sort);
      String order = orderBy(sort, block);
      for (Project project : projects) {
        block = block.withColumns(scalars(block).write(project.getProjects()), block.computed());
      }
      block = block.append(order, Block.Stage.CLOSED);
    } else {
      block = block(root);
    }
    String body = block.sql(Util.transform(root.getRowType().getFieldNames(), target::identifier));
    return definitions.isEmpty() ? body : "WITH " + String.join(",\n", definitions) + "\n" + body;
  }

  /** Counts each node's readers, and finds a prefix with which no CTE hides a table. */
  private void survey(RelNode rel) {
    if (readers.merge(rel, 1, Integer::sum) > 1) {
      return;
    }
    if (rel instanceof TableScan scan) {
      while (Util.last(tableNames.apply(scan)).toLowerCase(Locale.ROOT).startsWith(prefix)) {
        prefix += "_";
      }
    }
    rel.getInputs().forEach(this::survey);

    rel.accept(
        Plans.inSubQueries(
            query -> {
              survey(query);
              return query;
            }));
  }

  Target target() {
    return target;
  }

  RexBuilder rexBuilder() {
    return root.getCluster().getRexBuilder();
  }

  @Nullable RexNode parameter(RexDynamicParam parameter) {
    return parameters.apply(parameter);
  }

  /** Returns a SELECT that may read the CTEs. */
  String select(RelNode rel) {
    return block(rel).sql(names(rel));
  }

  private Block block(RelNode rel) {
    if (readers.getOrDefault(rel, 1) == 1 || isScan(rel)) {
      return translate(rel);
    }
    String name = shared.get(rel);
    if (name == null) {
      String query = translate(rel).sql(names(rel));
      name = prefix + (shared.size() + 1);
      shared.put(rel, name);
      boolean few =
          rel instanceof Project project && project.getHints().contains(Lowering.FEW_ROWS);
      definitions.add(target.shared(name, few ? target.collected(query) : query));
    }
    return from(name, names(rel));
  }

  /** Returns whether a node only filters one table, and computes columns from it. */
  public static boolean isScan(RelNode rel) {
    return rel instanceof TableScan
        || ((rel instanceof Filter || (rel instanceof Project project && !project.containsOver()))
            && isScan(rel.getInput(0)));
  }

  private Block translate(RelNode rel) {
    if (rel instanceof TableScan scan) {
      return scan(scan);
    } else if (rel instanceof Project project) {
      return project(project);
    } else if (rel instanceof Filter filter) {
      Block input = accepting(filter.getInput(), List.of(filter.getCondition()));
      String word = input.stage() == Block.Stage.WHERE ? " AND " : "\nWHERE ";
      return input.append(word + scalars(input).write(filter.getCondition()), Block.Stage.WHERE);
    } else if (rel instanceof Join join && join.getJoinType().projectsRight()) {
      return join(join);
    } else if (rel instanceof Aggregate aggregate) {
      return aggregate(aggregate);
    } else if (rel instanceof Sort sort) {
      return limit(sort);
    } else if (rel instanceof Correlate correlate && isSeries(correlate.getRight())) {
      return series(correlate);
    } else if (rel instanceof SetOp operation) {
      String operator = "\n" + operation.kind + (operation.all ? " ALL " : " ");
      return union(operation.getInputs().stream().map(this::select).toList(), operator, rel);
    } else if (rel instanceof Values values) {
      return values(values);
    }
    throw Scalars.refuse(rel.getRelTypeName());
  }

  private Block series(Correlate correlate) {
    Block input = wrap(correlate.getLeft());
    String series = target.series(input.columns().get(correlate.getRequiredColumns().nth(0)));
    List<String> columns = new ArrayList<>(input.columns());
    if (target != Target.POSTGRESQL) {
      columns.add(series);
      return closed(input, columns, "");
    }
    Block numbers = from(series, List.of("i"));
    columns.addAll(numbers.columns());
    return closed(input, columns, numbers.tail().replaceFirst("FROM", "CROSS JOIN LATERAL"));
  }

  /** Text loses its column's collation here, so that all that follows compares as Calcite does. */
  private Block scan(TableScan scan) {
    List<RelDataTypeField> fields = scan.getRowType().getFieldList();
    Block table =
        from(
            String.join(".", Util.transform(tableNames.apply(scan), target::identifier)),
            fields.stream().map(field -> target.identifier(field.getName())).toList());
    List<String> columns = new ArrayList<>(table.columns());
    for (RelDataTypeField field : fields) {
      String column = columns.get(field.getIndex());
      SqlTypeName type = field.getType().getSqlTypeName();
      if (type == SqlTypeName.CHAR && target == Target.POSTGRESQL) {
        // A cast to TEXT would trim the padding, which the driver returns.
        columns.set(
            field.getIndex(), target.text("concat(" + column + ") || left(" + column + ", 0)"));
      } else if (SqlTypeUtil.inCharFamily(field.getType())) {
        columns.set(field.getIndex(), target.text(column));
      }
    }
    return table.withColumns(columns, ImmutableBitSet.of());
  }

  private Block project(Project project) {
    List<RexNode> values = project.getProjects();
    Block input = block(project.getInput());
    List<RexNode> calls = values.stream().filter(v -> !(v instanceof RexInputRef)).toList();
    if (!calls.stream().allMatch(input::accepts)
        || (input.stage() == Block.Stage.CLOSED && !keepsComputed(values, input))) {
      input = wrap(input, project.getInput());
    }
    ImmutableBitSet.Builder computed = ImmutableBitSet.builder();
    for (int i = 0; i < values.size(); i++) {
      if (!(values.get(i) instanceof RexInputRef ref) || input.computed().get(ref.getIndex())) {
        computed.set(i);
      }
    }
    Block result = input.withColumns(scalars(input).write(values), computed.build());
    return project.containsOver() ? result.append("", Block.Stage.CLOSED) : result;
  }

  /** A series or an aggregate decides the number of rows, so it must stay in its SELECT once. */
  private static boolean keepsComputed(List<RexNode> values, Block input) {
    return RelOptUtil.InputFinder.bits(values, null).contains(input.computed())
        && Util.isDistinct(values);
  }

  private Block join(Join join) {
    if (target == Target.POSTGRESQL
        && join.getHints().contains(Lowering.BULK)
        && !join.getCondition().isAlwaysTrue()) {
      return bulkJoin(join);
    }
    Block left = operand(join.getLeft());
    Block right = operand(join.getRight());
    List<String> columns = ImmutableList.copyOf(Iterables.concat(left.columns(), right.columns()));
    String condition = new Scalars(this, columns).write(join.getCondition());
    boolean broadcast =
        target == Target.SPARK && join.getHints().contains(Lowering.BROADCAST_RIGHT);
    String hint = broadcast ? "/*+ BROADCAST(" + aliasOf(right) + ") */ " : "";
    String tail =
        left.tail()
            + right.tail().replaceFirst("FROM", join.getJoinType() + " JOIN")
            + " ON "
            + condition;
    return new Block(columns, ImmutableBitSet.of(), hint, tail, Block.Stage.JOIN);
  }

  /**
   * PostgreSQL has no statistics on intermediate rows. It often expects one where there are
   * millions, and picks a nested loop. It can only hash or merge a full join, so the join is
   * written as one, with a filter that the planner cannot see through.
   */
  private Block bulkJoin(Join join) {
    List<String> columns = new ArrayList<>();
    List<String> items = new ArrayList<>();
    List<String> required = new ArrayList<>(List.of("TRUE"));
    for (RelNode input : join.getInputs()) {
      List<String> names = names(input);
      Block side =
          from("(SELECT TRUE AS present, s.* FROM (" + select(input) + ") AS s OFFSET 0)", names);
      if (!join.getJoinType().generatesNullsOn(items.size())) {
        required.add("COALESCE(" + aliasOf(side) + ".present, FALSE)");
      }
      columns.addAll(side.columns());
      items.add(side.tail());
    }
    String tail =
        items.get(0)
            + items.get(1).replaceFirst("FROM", "FULL JOIN")
            + " ON "
            + new Scalars(this, columns).write(join.getCondition())
            + "\nWHERE "
            + String.join(" AND ", required.size() > 1 ? Util.skip(required) : required);
    return new Block(columns, ImmutableBitSet.of(), "", tail, Block.Stage.WHERE);
  }

  /** Returns a single FROM item whose columns are bare names, which padding makes NULL. */
  private Block operand(RelNode rel) {
    Block block = block(rel);
    return block.stage() == Block.Stage.FROM && block.computed().isEmpty()
        ? block
        : wrap(block, rel);
  }

  private static String aliasOf(Block item) {
    return item.tail().substring(item.tail().lastIndexOf(' ') + 1);
  }

  private Block aggregate(Aggregate aggregate) {
    Block input = block(aggregate.getInput());
    if (input.stage() == Block.Stage.CLOSED || !input.computed().isEmpty()) {
      input = wrap(input, aggregate.getInput());
    }
    List<String> names = input.columns();
    Function<ImmutableBitSet, List<String>> keys = set -> Util.transform(set.asList(), names::get);
    List<String> columns = new ArrayList<>(keys.apply(aggregate.getGroupSet()));
    String group = columns.isEmpty() ? "" : "\nGROUP BY " + String.join(", ", columns);
    if (aggregate.getGroupType() != Aggregate.Group.SIMPLE) {
      group =
          aggregate.getGroupSets().stream()
              .map(set -> "(" + String.join(", ", keys.apply(set)) + ")")
              .collect(Collectors.joining(", ", "\nGROUP BY GROUPING SETS (", ")"));
    }
    Aggregates functions = new Aggregates(scalars(input));
    aggregate
        .getAggCallList()
        .forEach(call -> columns.add(functions.aggregate(call, aggregate.getInput().getRowType())));
    return closed(input, columns.isEmpty() ? List.of("COUNT(*)") : columns, group);
  }

  private Block limit(Sort sort) {
    if (sort.fetch == null && sort.offset == null) {
      return block(sort.getInput());
    }
    Block input = wrap(sort.getInput());
    String limit = sort.fetch == null ? "" : "\nLIMIT " + count(sort.fetch);
    String offset = sort.offset == null ? "" : "\nOFFSET " + count(sort.offset);
    return input.append(orderBy(sort, input) + limit + offset, Block.Stage.CLOSED);
  }

  private static String count(RexNode rows) {
    if (rows instanceof RexLiteral literal) {
      return requireNonNull(literal.getValueAs(BigDecimal.class)).toPlainString();
    }
    throw Scalars.refuse("a LIMIT or OFFSET that is not a number");
  }

  private Block values(Values values) {
    Scalars constants = new Scalars(this, List.of());
    List<String> rows = new ArrayList<>();
    for (List<RexLiteral> tuple : values.getTuples()) {
      rows.add(row(constants.write(List.<RexNode>copyOf(tuple)), values));
    }
    if (rows.isEmpty()) {
      List<RexNode> nulls =
          Util.transform(
              values.getRowType().getFieldList(), f -> rexBuilder().makeNullLiteral(f.getType()));
      rows.add(row(constants.write(nulls), values) + " WHERE FALSE");
    }
    return union(rows, "\nUNION ALL ", values);
  }

  private static String row(List<String> values, RelNode rel) {
    return new Block(values, ImmutableBitSet.of(), "", "", Block.Stage.CLOSED).sql(names(rel));
  }

  private Block union(List<String> selects, String operator, RelNode rel) {
    return from("((" + String.join(")" + operator + "(", selects) + "))", names(rel));
  }

  private static boolean isSeries(RelNode rel) {
    return rel instanceof Uncollect uncollect
        && uncollect.getInput() instanceof Project project
        && project.getProjects().get(0) instanceof RexCall call
        && call.getOperator().equals(Functions.SERIES);
  }

  private static String orderBy(Sort sort, Block input) {
    List<String> keys = new ArrayList<>();
    for (RelFieldCollation key : sort.getCollation().getFieldCollations()) {
      String column = input.columns().get(key.getFieldIndex());
      keys.add(Aggregates.sortKey(column, key.getDirection(), key.nullDirection));
    }
    return keys.isEmpty() ? "" : "\nORDER BY " + String.join(", ", keys);
  }

  private static Block closed(Block input, List<String> columns, String clause) {
    return input
        .withColumns(columns, ImmutableBitSet.range(columns.size()))
        .append(clause, Block.Stage.CLOSED);
  }

  private Block accepting(RelNode rel, List<RexNode> expressions) {
    Block block = block(rel);
    return expressions.stream().allMatch(block::accepts) ? block : wrap(block, rel);
  }

  private Block wrap(RelNode rel) {
    return wrap(block(rel), rel);
  }

  /**
   * Makes a block a sub-query. PostgreSQL would flatten it, compute each column once per use, and
   * reorder the joins by estimates that it cannot have; OFFSET 0 tells it not to.
   */
  private Block wrap(Block block, RelNode rel) {
    boolean fence =
        target == Target.POSTGRESQL && block.stage() != Block.Stage.CLOSED && !isScan(rel);
    return from("(" + block.sql(names(rel)) + (fence ? " OFFSET 0)" : ")"), names(rel));
  }

  private Block from(String item, List<String> names) {
    String alias = "t" + ++aliases;
    List<String> columns = names.stream().map(name -> alias + "." + name).toList();
    return new Block(
        columns, ImmutableBitSet.of(), "", "\nFROM " + item + " AS " + alias, Block.Stage.FROM);
  }

  private Scalars scalars(Block input) {
    return new Scalars(this, input.columns());
  }

  /** Returns aliases that hint at the columns' names, but need no quotes and never collide. */
  private static List<String> names(RelNode rel) {
    List<String> names = new ArrayList<>();
    for (String field : rel.getRowType().getFieldNames()) {
      String stem = field.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_]", "");
      String name = "_" + stem.substring(0, Math.min(stem.length(), MAX_ALIAS_STEM));
      for (int copy = names.size(); names.contains(name); copy++) {
        name = "_" + copy;
      }
      names.add(name);
    }
    return names;
  }
}
