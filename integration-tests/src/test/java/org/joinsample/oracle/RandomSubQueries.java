package org.joinsample.oracle;

import java.util.ArrayList;
import java.util.List;

/** Generates sub-queries, nested and correlated, within one outer query. */
final class RandomSubQueries extends Choices {
  private final RandomExpressions outer;
  private int names;

  RandomSubQueries(RandomExpressions outer) {
    super(outer.random);
    this.outer = outer;
  }

  /** Returns a sub-query that is a value, or a test. */
  String value() {
    return oneIn(2) ? test(outer, 2) : scalar(outer, 2);
  }

  /** Returns FROM and WHERE for a sub-query whose input has an alias. */
  String body(String alias, RandomExpressions parent, int depth) {
    RandomExpressions inner = outer.over(alias);
    List<String> conditions = new ArrayList<>();
    for (int i = pick(0, 1, 1, 1, 2); i > 0; i--) {
      String kind = pick("#k", "#k", "#small", "#s", "#p", "#g");
      conditions.add(
          inner.fill(kind + pick(" = ", " = ", " #op ", " IS NOT DISTINCT FROM "))
              + pick(parent, parent, outer).fill(kind));
    }
    if (oneIn(3)) {
      conditions.add(depth > 1 && oneIn(2) ? test(inner, depth - 1) : inner.fill("#test"));
    }
    String input =
        pick("t0 ", "t1 ", "t2 ")
            + alias
            + (oneIn(6)
                ? pick(" JOIN", " LEFT JOIN")
                    + " t1 "
                    + alias
                    + "b ON "
                    + alias
                    + ".k = "
                    + alias
                    + "b.j"
                : "");
    return " FROM "
        + input
        + (conditions.isEmpty()
            ? ""
            : " WHERE " + String.join(oneIn(8) ? " OR " : " AND ", conditions));
  }

  String scalar(RandomExpressions parent, int depth) {
    String alias = "q" + names++;
    RandomExpressions inner = outer.over(alias);
    return oneIn(4)
        ? "(SELECT "
            + inner.fill("#small")
            + body(alias, parent, depth)
            + " ORDER BY 1"
            + outer.direction()
            + " LIMIT 1)"
        : "(SELECT "
            + inner.fill(
                pick(
                    "COUNT(*)",
                    "COUNT(#x) + 1",
                    "SUM(#exact)",
                    "MAX(#small)",
                    "COALESCE(MIN(#p), 0)",
                    "COUNT(DISTINCT #k)",
                    depth > 1 ? "MAX(" + scalar(inner, depth - 1) + " + #k)" : "MIN(#x)"))
            + body(alias, parent, depth)
            + ")";
  }

  String test(RandomExpressions parent, int depth) {
    String alias = "q" + names++;
    RandomExpressions inner = outer.over(alias);
    String kind = pick("#small", "#k", "#exact", "#text", "#g");
    String test =
        switch (random.nextInt(outer.postgres ? 7 : 6)) {
          case 0, 1 ->
              pick("EXISTS", "NOT EXISTS")
                  + " (SELECT 1"
                  + body(alias, parent, depth)
                  + pick("", "", " GROUP BY " + alias + ".j HAVING COUNT(*) > 1")
                  + ")";
          case 2, 3 ->
              parent.fill(kind)
                  + pick(" IN", " NOT IN")
                  + " (SELECT "
                  + inner.fill(kind)
                  + body(alias, parent, depth)
                  + ")";
          case 4 ->
              parent.fill(kind + " #op ")
                  + pick("ANY", "ALL")
                  + " (SELECT "
                  + inner.fill(kind)
                  + body(alias, parent, depth)
                  + ")";
          case 5 -> parent.fill("#small #op ") + scalar(parent, depth);
          default ->
              parent.fill("(#k, #x)")
                  + pick(" IN", " NOT IN")
                  + " (SELECT "
                  + inner.fill("#j, #x")
                  + body(alias, parent, depth)
                  + ")";
        };
    return pick(
        "(" + test + ")",
        "(" + test + ")",
        "(" + test + " OR " + parent.fill("#test") + ")",
        "(NOT (" + test + "))",
        "((" + test + ") IS NOT FALSE)");
  }
}
