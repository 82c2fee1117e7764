package org.joinsample.oracle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.joinsample.testing.MemoryTable;

/** A seeded join of every shape over {@link RandomTables}. Its inputs are a0, a1 and so on. */
final class RandomJoin extends Choices {
  private static final List<String> OPERATORS = List.of("<", "<=", ">", ">=", "<>");
  final Map<String, MemoryTable> tables;
  final int inputs;
  final String from;
  final String where;

  private final List<String> filters = new ArrayList<>();

  RandomJoin(long seed) {
    super(new Random(new SplittableRandom(seed).nextLong()));
    inputs = pick(2, 2, 2, 3, 3, 3, 4, 4, 5);
    tables = new RandomTables(random).tables(inputs > 3 ? 6 : 10);
    String joins = random.nextInt(6) == 0 ? commaJoin() : join(0, inputs);
    // After CROSS JOIN (a JOIN b ...), the clause would sample that operand alone.
    from = joins.contains("CROSS JOIN (") && joins.endsWith(")") ? "(" + joins + ")" : joins;
    for (int i = pick(0, 0, 0, 1, 1, 2); i > 0; i--) {
      filters.add(
          random.nextInt(3) == 0
              ? acrossInputs(0, 1 + random.nextInt(inputs - 1), inputs)
              : onOneInput(0, inputs, true));
    }
    where = filters.isEmpty() ? "" : " WHERE " + String.join(" AND ", filters);
  }

  /** Returns the given columns of every input, as a select list. */
  String select(String... columns) {
    return IntStream.range(0, inputs)
        .boxed()
        .flatMap(input -> Arrays.stream(columns).map(column -> "a" + input + "." + column))
        .collect(Collectors.joining(", ", "SELECT ", ""));
  }

  private String input(int index) {
    String table = "t" + random.nextInt(3);
    return pick(table, table, table, table, "(SELECT * FROM " + table + " WHERE id <> 1)")
        + " a"
        + index;
  }

  private String commaJoin() {
    List<Integer> order = new ArrayList<>(IntStream.range(0, inputs).boxed().toList());
    for (int input = 1; input < inputs; input++) {
      filters.add(condition(0, input, input + 1));
    }
    Collections.shuffle(order, random);
    return order.stream().map(this::input).collect(Collectors.joining(", "));
  }

  /** Joins the inputs in [first, end), mostly from left to right. */
  private String join(int first, int end) {
    if (end - first == 1) {
      return input(first);
    }
    int middle = random.nextInt(4) == 0 ? first + 1 + random.nextInt(end - first - 1) : end - 1;
    String left = join(first, middle);
    String right = end - middle > 1 ? "(" + join(middle, end) + ")" : join(middle, end);
    String type = pick("", "", "", "", "LEFT", "LEFT", "RIGHT", "FULL", "CROSS");
    return left
        + " "
        + type
        + " JOIN "
        + right
        + (type.equals("CROSS") ? "" : " ON " + condition(first, middle, end));
  }

  /** Returns a condition between an input in [first, middle) and one in [middle, end). */
  private String condition(int first, int middle, int end) {
    String left = alias(first, middle);
    String right = alias(middle, end);
    List<String> parts = new ArrayList<>();
    parts.add(random.nextInt(4) == 0 ? comparison(left, right) : equality(left, right));
    switch (random.nextInt(12)) {
      case 0 -> parts.add(equality(left, right));
      case 1, 2 -> parts.add(comparison(left, right));
      case 3 -> parts.add(equality(alias(first, middle), alias(middle, end)));
      case 4 -> parts.add(acrossInputs(first, middle, end));
      case 5, 6 -> parts.add(onOneInput(first, end, false));
      default -> {}
    }
    return random.nextInt(25) == 0
        ? "(" + parts.get(0) + " OR " + equality(left, right) + ")"
        : String.join(" AND ", parts);
  }

  private String equality(String left, String right) {
    return between(
        left,
        right,
        pick(
            "%s.k = %s.k",
            "%s.k = %s.k",
            "%s.k = %s.k",
            "%s.k = %s.k",
            "%s.j = %s.j",
            "%s.k = %s.j",
            "%s.s = %s.s",
            "%s.d = %s.d",
            "%s.m = %s.m",
            "%s.m = %s.k",
            "%s.f = %s.k",
            "%s.id = %s.k",
            "%s.k + 1 = %s.x",
            "COALESCE(%s.k, 0) = %s.k",
            "%s.k IS NOT DISTINCT FROM %s.k",
            "%s.s IS NOT DISTINCT FROM %s.s"));
  }

  private String comparison(String left, String right) {
    String column = pick("x", "x", "id", "m", "f", "s", "d", "t");
    return between(
        left,
        right,
        pick(
            "%s." + column + " " + pick(OPERATORS) + " %s." + column,
            "%s." + column + " " + pick(OPERATORS) + " %s." + column,
            "%s.x " + pick(OPERATORS) + " %s." + pick("j", "m", "f"),
            "%1$s.x BETWEEN %2$s.x - 1 AND %2$s.x + 1",
            "%1$s.x BETWEEN %2$s.k AND %2$s.id",
            "%1$s.t BETWEEN %2$s.t + INTERVAL '1' HOUR AND %2$s.t + INTERVAL '3' HOUR"));
  }

  private String acrossInputs(int first, int middle, int end) {
    String left = alias(first, middle);
    String right = alias(middle, end);
    return pick(
        equality(left, right),
        comparison(left, right),
        between(left, right, "%s.x + %s.x > 1"),
        between(left, right, "(%s.k = 0 OR %s.s IS NULL)"),
        between(left, right, "COALESCE(%s.m, 0) * %s.id < 2"),
        between(left, right, "%s.s || %s.s <> 'a'"));
  }

  private String onOneInput(int first, int end, boolean subQueries) {
    String plain =
        pick(
            "%s.x > 0",
            "%s.k IS NULL",
            "%s.id IS NULL",
            "%s.s IS NOT NULL",
            "COALESCE(%s.j, 0) = 0",
            "%s.k IN (0, 2)",
            "(%1$s.x < 2 OR %1$s.x IS NULL)");
    String nested =
        pick(
            "%s.k IN (SELECT k FROM t0)",
            "EXISTS (SELECT 1 FROM t1 e WHERE e.k = %s.k)",
            "NOT EXISTS (SELECT 1 FROM t2 e WHERE e.x = %s.x)",
            "%s.x NOT IN (SELECT x FROM t2 WHERE x > 2)");
    return (subQueries && random.nextInt(3) == 0 ? nested : plain).formatted(alias(first, end));
  }

  private String between(String left, String right, String template) {
    return random.nextBoolean() ? template.formatted(left, right) : template.formatted(right, left);
  }

  private String alias(int first, int end) {
    return "a" + (first + random.nextInt(end - first));
  }

  @Override
  public String toString() {
    return from + where + "\n" + Oracle.script(tables);
  }
}
