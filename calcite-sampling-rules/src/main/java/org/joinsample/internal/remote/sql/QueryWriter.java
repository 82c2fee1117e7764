package org.joinsample.internal.remote.sql;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AsofJoin;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Uncollect;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.joinsample.internal.planner.rel.Plans;
import org.joinsample.internal.planner.scan.ColumnarScan;
import org.joinsample.internal.remote.lower.Functions;
import org.joinsample.internal.remote.lower.Lowering;
import org.jspecify.annotations.Nullable;

/**
 * Writes a plan as one query. A node that several others read becomes a CTE, computed once; a mere
 * scan is read again instead. Calcite's own writer would copy such nodes, and would leave division,
 * collation and escapes to mean whatever they mean in the target.
 */
public final class QueryWriter {

  private final Target target;
  private final Function<TableScan, List<String>> tableNames;
  private final Function<RexDynamicParam, @Nullable RexNode> parameters;
  private final RelNode root;
  private final IdentityHashMap<RelNode, Integer> readers = new IdentityHashMap<>();
  private final IdentityHashMap<RelNode, String> shared = new IdentityHashMap<>();
  private final List<String> definitions = new ArrayList<>();
  private final DeclaredColumns declared = new DeclaredColumns();
  private final Map<CorrelationId, List<String>> outerRows = new HashMap<>();
  private boolean toRun;
  private boolean overFiles;
  private boolean isLowered;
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

  /**
   * The same, for the database that holds the tables, and for our own reader of the rows. Columns
   * are read as the catalog declares them, and times are sent as text.
   */
  public static String writeToRun(
      RelNode plan,
      Target target,
      Function<TableScan, List<String>> tableNames,
      Function<RexDynamicParam, @Nullable RexNode> parameters) {
    QueryWriter writer = new QueryWriter(plan, target, tableNames, parameters);
    writer.toRun = true;
    return writer.write();
  }

  /**
   * The same for tables that an embedded DuckDB holds, each of which a function gives as a FROM
   * item.
   */
  public static String writeOverFiles(
      RelNode plan,
      Function<ColumnarScan, String> relations,
      Function<RexDynamicParam, @Nullable RexNode> parameters) {
    return new QueryWriter(
            plan, Target.DUCKDB, scan -> List.of(relations.apply((ColumnarScan) scan)), parameters)
        .overFiles();
  }

  private String overFiles() {
    overFiles = true;
    return write();
  }

  private String write() {
    survey(root);
    List<Project> projects = new ArrayList<>();
    RelNode top = root;
    while (top instanceof Project project && !project.containsOver()) {
      projects.add(0, project);
      top = project.getInput();
    }
    Select select;
    if (top instanceof Sort sort && !sort.getCollation().getKeys().isEmpty()) {
      select = wrap(limits(sort) ? sort : sort.getInput());
      String order = orderBy(sort, select);
      for (Project project : projects) {
        select =
            select.withColumns(
                scalars(project, select.columns()).write(project.getProjects()), select.computed());
      }
      select = select.append(order, Select.Stage.CLOSED);
    } else {
      select = open(root);
    }
    if (toRun) {
      List<RelDataType> types = RelOptUtil.getFieldTypeList(root.getRowType());
      select =
          select.withColumns(
              Streams.zip(select.columns().stream(), types.stream(), target::sent).toList(),
              select.computed());
    }
    String body =
        select.sql(
            overFiles
                ? Util.transform(Util.range(select.columns().size()), column -> "c" + column)
                : Util.transform(root.getRowType().getFieldNames(), target::identifier));
    return definitions.isEmpty() ? body : "WITH " + String.join(",\n", definitions) + "\n" + body;
  }

  /** Counts each node's readers, and finds a prefix with which no CTE hides a table. */
  private void survey(RelNode rel) {
    if (readers.merge(rel, 1, Integer::sum) > 1) {
      return;
    }
    isLowered |=
        Plans.anyOwnExpression(
            rel, rex -> rex instanceof RexCall call && call.getOperator().equals(Functions.HASH));
    if (rel instanceof TableScan scan && !overFiles) {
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

  boolean isToRun() {
    return toRun;
  }

  DeclaredColumns declared() {
    return declared;
  }

  /** Returns a column of the row that a correlated sub-query is evaluated for. */
  String outerColumn(CorrelationId row, int column) {
    List<String> columns = toRun ? outerRows.get(row) : null;
    if (columns == null) {
      throw Scalars.refuse("a correlated sub-query");
    }
    return columns.get(column);
  }

  RexBuilder rexBuilder() {
    return root.getCluster().getRexBuilder();
  }

  @Nullable RexNode parameter(RexDynamicParam parameter) {
    return parameters.apply(parameter);
  }

  /** Returns a SELECT that may read the CTEs. */
  String select(RelNode rel) {
    return open(rel).sql(Select.names(rel));
  }

  /** Returns a node as a SELECT to which more may be added. */
  Select open(RelNode rel) {
    if (readers.getOrDefault(rel, 1) == 1 || isScan(rel)) {
      return translate(rel);
    }
    String name = shared.get(rel);
    if (name == null) {
      String query = translate(rel).sql(Select.names(rel));
      name = prefix + (shared.size() + 1);
      shared.put(rel, name);
      boolean few =
          rel instanceof Project project && project.getHints().contains(Lowering.FEW_ROWS);
      definitions.add(target.shared(name, few ? target.collected(query) : query));
    }
    return from(name, Select.names(rel));
  }

  /** Returns whether a node only filters one table, and computes columns from it. */
  public static boolean isScan(RelNode rel) {
    return rel instanceof TableScan
        || ((rel instanceof Filter || (rel instanceof Project project && !project.containsOver()))
            && isScan(rel.getInput(0)));
  }

  private Select translate(RelNode rel) {
    if (overFiles && rel instanceof ColumnarScan scan) {
      return from(
          tableNames.apply(scan).get(0), Util.transform(scan.columns(), column -> "c" + column));
    } else if (rel instanceof TableScan scan) {
      return new Scans(this).write(scan, tableNames.apply(scan));
    } else if (rel instanceof Project project) {
      return project(project);
    } else if (rel instanceof Filter filter) {
      Select input = accepting(filter.getInput(), List.of(filter.getCondition()));
      String word = input.stage() == Select.Stage.WHERE ? " AND " : "\nWHERE ";
      return input.append(
          word + scalars(filter, input.columns()).write(filter.getCondition()), Select.Stage.WHERE);
    } else if (rel instanceof Join join
        && join.getJoinType().projectsRight()
        && !(join instanceof AsofJoin)) {
      return new Joins(this).write(join);
    } else if (rel instanceof Aggregate aggregate) {
      return aggregate(aggregate);
    } else if (rel instanceof Sort sort) {
      return limit(sort);
    } else if (rel instanceof Correlate correlate && isSeries(correlate.getRight())) {
      return series(correlate);
    } else if (rel instanceof SetOp operation && target.computes()) {
      String operator = "\n" + operation.kind + (operation.all ? " ALL " : " ");
      return union(operation.getInputs().stream().map(this::select).toList(), operator, rel);
    } else if (rel instanceof Values values && target.computes()) {
      return values(values);
    }
    throw Scalars.refuse(rel.getRelTypeName());
  }

  private Select series(Correlate correlate) {
    Select input = wrap(correlate.getLeft());
    String series = target.series(input.columns().get(correlate.getRequiredColumns().nth(0)));
    List<String> columns = new ArrayList<>(input.columns());
    if (target != Target.POSTGRESQL) {
      columns.add(series);
      return closed(input, columns, "");
    }
    Select numbers = from(series, List.of("i"));
    columns.addAll(numbers.columns());
    return closed(input, columns, numbers.tail().replaceFirst("FROM", "CROSS JOIN LATERAL"));
  }

  private Select project(Project project) {
    List<RexNode> values = project.getProjects();
    Select input = open(project.getInput());
    List<RexNode> calls = values.stream().filter(v -> !(v instanceof RexInputRef)).toList();
    if (!calls.stream().allMatch(input::accepts)
        || (input.stage() == Select.Stage.CLOSED && !keepsComputed(values, input))) {
      input = wrap(input, project.getInput());
    }
    ImmutableBitSet.Builder computed = ImmutableBitSet.builder();
    for (int i = 0; i < values.size(); i++) {
      if (!(values.get(i) instanceof RexInputRef ref) || input.computed().get(ref.getIndex())) {
        computed.set(i);
      }
    }
    Select result =
        input.withColumns(scalars(project, input.columns()).write(values), computed.build());
    return project.containsOver() ? result.append("", Select.Stage.CLOSED) : result;
  }

  /** A series or an aggregate decides the number of rows, so it must stay in its SELECT once. */
  private static boolean keepsComputed(List<RexNode> values, Select input) {
    return RelOptUtil.InputFinder.bits(values, null).contains(input.computed())
        && Util.isDistinct(values);
  }

  private Select aggregate(Aggregate aggregate) {
    Select input = open(aggregate.getInput());
    if (input.stage() == Select.Stage.CLOSED || !input.computed().isEmpty()) {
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
    Aggregates functions = new Aggregates(scalars(aggregate, input.columns()));
    aggregate
        .getAggCallList()
        .forEach(call -> columns.add(functions.aggregate(call, aggregate.getInput().getRowType())));
    return closed(input, columns.isEmpty() ? List.of("COUNT(*)") : columns, group);
  }

  private static boolean limits(Sort sort) {
    return sort.fetch != null || (sort.offset != null && !count(sort.offset).equals("0"));
  }

  private Select limit(Sort sort) {
    if (!limits(sort)) {
      return open(sort.getInput());
    } else if (sort.fetch == null && !target.computes()) {
      throw Scalars.refuse("OFFSET without LIMIT");
    }
    Select input = wrap(sort.getInput());
    String limit = sort.fetch == null ? "" : "\nLIMIT " + count(sort.fetch);
    String offset = sort.offset == null ? "" : "\nOFFSET " + count(sort.offset);
    return input.append(orderBy(sort, input) + limit + offset, Select.Stage.CLOSED);
  }

  private static String count(RexNode rows) {
    if (rows instanceof RexLiteral literal) {
      return requireNonNull(literal.getValueAs(BigDecimal.class)).toPlainString();
    }
    throw Scalars.refuse("a LIMIT or OFFSET that is not a number");
  }

  private Select values(Values values) {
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
    return new Select(values, ImmutableBitSet.of(), "", "", Select.Stage.CLOSED)
        .sql(Select.names(rel));
  }

  private Select union(List<String> selects, String operator, RelNode rel) {
    return from("((" + String.join(")" + operator + "(", selects) + "))", Select.names(rel));
  }

  private static boolean isSeries(RelNode rel) {
    return rel instanceof Uncollect uncollect
        && uncollect.getInput() instanceof Project project
        && project.getProjects().get(0) instanceof RexCall call
        && call.getOperator().equals(Functions.SERIES);
  }

  private String orderBy(Sort sort, Select input) {
    List<String> keys = new ArrayList<>();
    for (RelFieldCollation key : sort.getCollation().getFieldCollations()) {
      String column = input.columns().get(key.getFieldIndex());
      keys.add(Aggregates.sortKey(target, column, key.getDirection(), key.nullDirection));
    }
    return keys.isEmpty() ? "" : "\nORDER BY " + String.join(", ", keys);
  }

  private static Select closed(Select input, List<String> columns, String clause) {
    return input
        .withColumns(columns, ImmutableBitSet.range(columns.size()))
        .append(clause, Select.Stage.CLOSED);
  }

  private Select accepting(RelNode rel, List<RexNode> expressions) {
    Select select = open(rel);
    return expressions.stream().allMatch(select::accepts) ? select : wrap(select, rel);
  }

  private Select wrap(RelNode rel) {
    return wrap(open(rel), rel);
  }

  /**
   * Makes a select a sub-query. PostgreSQL would flatten it, compute each column once per use, and
   * reorder the joins by estimates that it cannot have; OFFSET 0 tells it not to.
   */
  Select wrap(Select select, RelNode rel) {
    boolean fence =
        target == Target.POSTGRESQL
            && isLowered
            && select.stage() != Select.Stage.CLOSED
            && !isScan(rel);
    return from(
        "(" + select.sql(Select.names(rel)) + (fence ? " OFFSET 0)" : ")"), Select.names(rel));
  }

  Select from(String item, List<String> names) {
    String alias = "t" + ++aliases;
    List<String> columns = names.stream().map(name -> alias + "." + name).toList();
    return new Select(
        columns, ImmutableBitSet.of(), "", "\nFROM " + item + " AS " + alias, Select.Stage.FROM);
  }

  /** Returns the writer of a node's expressions, whose sub-queries may read its input's columns. */
  Scalars scalars(RelNode node, List<String> columns) {
    node.getVariablesSet().forEach(id -> outerRows.put(id, columns));
    return new Scalars(this, columns);
  }
}
