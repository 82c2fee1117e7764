package org.joinsample.internal.remote.lower;

import static org.joinsample.internal.remote.lower.Expr.col;
import static org.joinsample.internal.remote.lower.Expr.integer;
import static org.joinsample.internal.remote.lower.Relation.names;

import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.core.JoinRelType;

/** Lays weighted items end to end, and finds the item at a position. All numbers are wide. */
final class NumberLine {
  /** The sum of the weights of the items before this one, in its group. */
  static final String START = "start";

  /** The sum of the weights in the group. */
  static final String LENGTH = "length";

  /** The number of items in the group. */
  static final String ITEMS = "items";

  private static final int BLOCKS = 4096;

  private NumberLine() {}

  /**
   * Puts each group's items in a random order, and adds the three columns above. The running sum
   * has two levels, so no window sees more than one block of a group, or one row per block.
   */
  static Relation layOut(
      Relation items, List<String> group, List<String> identity, String weight, SeededHash hash) {
    Relation hashed =
        items.with("lot", hash.bits(identity)).with("block", col("lot").mod(integer(BLOCKS)));
    List<String> block = names(group, "block");
    Relation blocks =
        hashed
            .aggregate(block, Relation.Measure.sum(LENGTH, weight), Relation.Measure.count(ITEMS))
            .with(
                Map.of(
                    START, col(LENGTH).sumBefore(group, List.of("block")),
                    LENGTH, col(LENGTH).sumOver(group),
                    ITEMS, col(ITEMS).sumOver(group)));
    List<String> order = names(List.of("lot"), identity.toArray(String[]::new));
    return hashed
        .joinUsing(blocks, JoinRelType.INNER, block, group.isEmpty())
        .with(START, col(START).plus(col(weight).sumBefore(block, order)))
        .select(names(items.names(), START, LENGTH, ITEMS));
  }

  /** Returns the slot width that cuts a line into no more slots than it has items. */
  static Expr slotWidth(Expr length, Expr items) {
    return length.quotient(items.wide()).plus(integer(1));
  }

  /**
   * Joins each draw to the item that covers its position.
   *
   * <p>A join on a range would compare every draw with every item of its group. So each item is
   * listed under the slots that it touches, at most two on average, and the join is on the slot.
   *
   * @param width a column that both sides have
   * @param few whether the draws are known to be few
   */
  static Relation locate(
      Relation draws,
      String position,
      Relation line,
      List<String> group,
      String weight,
      String width,
      boolean few) {
    Expr first = col(START).quotient(col(width));
    Expr end = col(START).plus(col(weight));
    Expr last = end.minus(integer(1)).quotient(col(width));
    return line.with("slot", first)
        .repeat(last.minus(col("slot")).plus(integer(1)).asLong(), "step")
        .with("slot", col("slot").asLong().plus(col("step")))
        .joinUsing(
            draws.with("slot", col(position).quotient(col(width)).asLong()),
            JoinRelType.INNER,
            names(group, "slot"),
            few)
        .where(col(START).notAbove(col(position)).and(col(position).lessThan(end)))
        .select(names(draws.names(), line.names().toArray(String[]::new)));
  }
}
