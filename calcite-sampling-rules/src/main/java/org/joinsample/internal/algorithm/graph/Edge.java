package org.joinsample.internal.algorithm.graph;

import java.util.List;

/**
 * Joins two subtrees through one input of each.
 *
 * @param equalities columns that must be equal
 * @param comparisons one {@code <>}, or any number of bounds on one column
 */
public record Edge(Side left, Side right, List<Equality> equalities, List<Comparison> comparisons)
    implements Step {

  /**
   * One end of an edge.
   *
   * @param matchFlag a boolean column that must be TRUE for a row to have partners, or -1
   * @param padded the inputs of this subtree if the join pads it with NULLs, or else none
   */
  public record Side(int input, int matchFlag, List<Integer> padded) {
    /** Returns the end of an inner join. */
    public static Side inner(int input) {
      return new Side(input, -1, List.of());
    }
  }

  /** A column of the left input that equals one of the right. */
  public record Equality(int leftColumn, int rightColumn, boolean nullsMatch) {}

  /** A column of the left input, compared with one of the right. */
  public record Comparison(int leftColumn, Operator operator, int rightColumn) {}

  /** A comparison other than equality. */
  public enum Operator {
    LESS("<"),
    AT_MOST("<="),
    GREATER(">"),
    AT_LEAST(">="),
    UNEQUAL("<>");

    private final String sql;

    Operator(String sql) {
      this.sql = sql;
    }

    /** Returns the operator that says the same with the operands swapped. */
    public Operator mirror() {
      return switch (this) {
        case LESS -> GREATER;
        case AT_MOST -> AT_LEAST;
        case GREATER -> LESS;
        case AT_LEAST -> AT_MOST;
        case UNEQUAL -> UNEQUAL;
      };
    }

    /** Returns the operator as SQL spells it. */
    public String sql() {
      return sql;
    }
  }

  /** Returns the left or the right end. */
  public Side side(boolean ofLeft) {
    return ofLeft ? left : right;
  }

  /** Returns whether either subtree can be padded. */
  public boolean isOuter() {
    return !left.padded().isEmpty() || !right.padded().isEmpty();
  }

  /** Returns whether all comparisons bound one column of the given side. */
  public boolean boundsOneColumnOf(boolean ofLeft) {
    return comparisons.stream()
            .map(c -> ofLeft ? c.leftColumn() : c.rightColumn())
            .distinct()
            .count()
        == 1;
  }
}
