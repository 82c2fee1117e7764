package org.joinsample.internal.compat;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Range;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Sarg;
import org.joinsample.internal.functions.JavaFunction;
import org.joinsample.internal.functions.TimeTypes;
import org.joinsample.internal.values.ValueList;
import org.jspecify.annotations.Nullable;

/**
 * Calcite makes a join of a list of 20 values after IN, which a sample would have to run. Left as a
 * predicate, the list becomes a comparison for each value, and a few thousand of those are more
 * than a Java method holds. Here a long list is one look-up in a {@link ValueList}.
 */
final class LongLists {
  private static final int MIN_ITEMS = 20;

  private LongLists() {}

  /** Returns a SEARCH or an OR with its long list as a look-up, or null if it has none. */
  static @Nullable RexNode rewrite(RexCall call, RexBuilder builder) {
    if (call.isA(SqlKind.SEARCH)) {
      return search(call, builder);
    }
    if (!call.isA(Set.of(SqlKind.OR, SqlKind.AND)) || call.operandCount() < MIN_ITEMS) {
      return null;
    }
    // NOT IN may have become the AND of what IN is the OR of.
    boolean negated = call.isA(SqlKind.AND);
    Map<List<RexNode>, List<RexNode>> termsByProbe = new LinkedHashMap<>();
    for (RexNode term : call.getOperands()) {
      termsByProbe.computeIfAbsent(sides(term, negated, 0), unused -> new ArrayList<>()).add(term);
    }
    List<RexNode> terms = new ArrayList<>();
    termsByProbe.forEach(
        (probe, alike) -> {
          if (probe.isEmpty() || alike.size() < MIN_ITEMS) {
            terms.addAll(alike);
          } else {
            RexNode found =
                lookUp(
                    probe,
                    alike.stream()
                        .flatMap(term -> sides(term, negated, 1).stream())
                        .map(LongLists::item)
                        .toList(),
                    builder);
            terms.add(negated ? builder.makeCall(SqlStdOperatorTable.NOT, found) : found);
          }
        });
    if (terms.size() == call.operandCount()) {
      return null;
    }
    return builder.ensureType(
        call.getType(),
        terms.size() == 1 ? terms.get(0) : builder.makeCall(call.getOperator(), terms),
        false);
  }

  /** Returns the left or the right sides of a term such as {@code a = 1 AND b = ?}, or nothing. */
  private static List<RexNode> sides(RexNode term, boolean negated, int side) {
    if (negated && term.isA(SqlKind.NOT)) {
      return sides(((RexCall) term).getOperands().get(0), false, side);
    }
    List<RexNode> sides = new ArrayList<>();
    for (RexNode part : negated ? RelOptUtil.disjunctions(term) : RelOptUtil.conjunctions(term)) {
      if (!(part instanceof RexCall test)
          || !test.isA(negated ? SqlKind.NOT_EQUALS : SqlKind.EQUALS)
          || !test.getOperands().get(1).isA(Set.of(SqlKind.LITERAL, SqlKind.DYNAMIC_PARAM))
          || column(test.getOperands().get(0).getType()) == null) {
        return List.of();
      }
      sides.add(test.getOperands().get(side));
    }
    return sides;
  }

  private static @Nullable RexNode search(RexCall call, RexBuilder builder) {
    RexNode value = call.getOperands().get(0);
    RexLiteral ranges = (RexLiteral) call.getOperands().get(1);
    Sarg<?> sarg = requireNonNull(ranges.getValueAs(Sarg.class));
    boolean negated = sarg.isComplementedPoints();
    if (sarg.pointCount + sarg.complexity() < MIN_ITEMS
        || !(negated || sarg.isPoints())
        || column(value.getType()) == null) {
      return null;
    }
    List<String> items = new ArrayList<>();
    for (Range<?> point : (negated ? sarg.rangeSet.complement() : sarg.rangeSet).asRanges()) {
      items.add(item(builder.makeLiteral(point.lowerEndpoint(), ranges.getType())));
    }
    RexNode found = lookUp(List.of(value), items, builder);
    RexNode result = negated ? builder.makeCall(SqlStdOperatorTable.NOT, found) : found;
    return switch (sarg.nullAs) {
      case TRUE -> builder.makeCall(SqlStdOperatorTable.IS_NOT_FALSE, result);
      case FALSE -> builder.makeCall(SqlStdOperatorTable.IS_TRUE, result);
      case UNKNOWN -> builder.ensureType(call.getType(), result, false);
    };
  }

  private static ValueList.@Nullable Column column(RelDataType type) {
    return switch (type.getSqlTypeName()) {
      case TINYINT,
          SMALLINT,
          INTEGER,
          BIGINT,
          DECIMAL,
          DATE,
          TIME,
          TIMESTAMP,
          TIMESTAMP_WITH_LOCAL_TIME_ZONE ->
          ValueList.Column.EXACT;
      case REAL, FLOAT, DOUBLE -> ValueList.Column.APPROXIMATE;
      case CHAR, VARCHAR, BOOLEAN, BINARY, VARBINARY, UUID -> ValueList.Column.TEXT;
      default -> null;
    };
  }

  private static String item(RexNode constant) {
    if (constant instanceof RexDynamicParam parameter) {
      return "?" + parameter.getIndex();
    }
    RexLiteral literal = (RexLiteral) constant;
    return literal.isNull()
        ? ""
        : "="
            + (SqlTypeUtil.isNumeric(literal.getType())
                ? literal.getValue()
                : TimeTypes.hasClock(literal.getType().getSqlTypeName())
                    ? TimeTypes.millis(TimeTypes.valueOf(literal)).toPlainString()
                    : literal.getValue2());
  }

  private static RexNode lookUp(List<RexNode> probe, List<String> items, RexBuilder builder) {
    RelDataTypeFactory types = builder.getTypeFactory();
    String text =
        ValueList.encode(
            probe.stream().map(value -> requireNonNull(column(value.getType()))).toList(), items);
    List<RexNode> operands = new ArrayList<>(probe);
    operands.add(
        0,
        JavaFunction.call(
            builder,
            types.createJavaType(ValueList.class),
            ValueList.class,
            "decode",
            builder.makeLiteral(text)));
    RelDataType type =
        types.createTypeWithNullability(types.createSqlType(SqlTypeName.BOOLEAN), true);
    return JavaFunction.call(
        builder, type, ValueList.class, "contains", operands.toArray(RexNode[]::new));
  }
}
