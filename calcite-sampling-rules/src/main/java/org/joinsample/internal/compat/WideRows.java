package org.joinsample.internal.compat;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.ImmutableIntList;
import org.joinsample.internal.operators.EnumerableRowOperator;
import org.joinsample.internal.operators.RowOperation;
import org.jspecify.annotations.Nullable;

/**
 * Calcite writes a projection as one method, with code for each column, and Java allows a method 64
 * KB. In a wide projection, the columns that are only copied therefore travel as one value.
 */
final class WideRows {
  private static final int MOST_COPIES = 200;

  private WideRows() {}

  /** Rewrites an enumerable node. */
  static RelNode rewrite(RelNode node) {
    if (!(node instanceof EnumerableCalc calc)
        || calc.getRowType().getFieldCount() <= MOST_COPIES) {
      return node;
    }
    RexProgram program = calc.getProgram();
    List<RexNode> computed = new ArrayList<>();
    List<Integer> sources = new ArrayList<>();
    for (RexNode column : program.expandList(program.getProjectList())) {
      if (column instanceof RexInputRef copied) {
        sources.add(copied.getIndex());
      } else {
        sources.add(~computed.size());
        computed.add(column);
      }
    }
    RexNode condition =
        program.getCondition() == null ? null : program.expandLocalRef(program.getCondition());
    ImmutableBitSet read = RelOptUtil.InputFinder.bits(computed, condition);
    RelNode packed = pack(calc.getInput(), read);
    RexShuttle renumbered =
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef ref) {
            return new RexInputRef(read.indexOf(ref.getIndex()), ref.getType());
          }
        };
    List<RexNode> columns = new ArrayList<>(renumbered.apply(computed));
    columns.add(RexInputRef.of(read.cardinality(), packed.getRowType()));
    RelNode narrow =
        EnumerableCalc.create(
            packed,
            RexProgram.create(
                packed.getRowType(),
                columns,
                condition == null ? null : renumbered.apply(condition),
                (List<String>) null,
                calc.getCluster().getRexBuilder()));
    return new EnumerableRowOperator(
        List.of(narrow),
        calc.getRowType(),
        new Unpack(ImmutableIntList.copyOf(sources)),
        List.of());
  }

  private static RelNode pack(RelNode input, ImmutableBitSet read) {
    RelDataTypeFactory.Builder row = input.getCluster().getTypeFactory().builder();
    read.forEach(column -> row.add(input.getRowType().getFieldList().get(column)));
    row.add("$row", SqlTypeName.ANY);
    return new EnumerableRowOperator(
        List.of(input), row.uniquify().build(), new Pack(ImmutableIntList.copyOf(read)), List.of());
  }

  /** Gives some columns of each row, and then the row itself. */
  private record Pack(ImmutableIntList columns) implements RowOperation {
    @Override
    public Enumerable<@Nullable Object[]> run(Invocation invocation) {
      return invocation
          .rows(0)
          .select(
              row -> {
                @Nullable Object[] packed = new Object[columns.size() + 1];
                Arrays.setAll(packed, i -> i < columns.size() ? row[columns.getInt(i)] : row);
                return packed;
              });
    }
  }

  /** A source is a column of the packed row, or the complement of one that stands before it. */
  private record Unpack(ImmutableIntList sources) implements RowOperation {
    @Override
    public Enumerable<@Nullable Object[]> run(Invocation invocation) {
      return invocation.rows(0).select(this::unpack);
    }

    private @Nullable Object[] unpack(@Nullable Object[] computed) {
      @Nullable Object[] packed = (Object[]) requireNonNull(computed[computed.length - 1]);
      @Nullable Object[] row = new Object[sources.size()];
      for (int i = 0; i < row.length; i++) {
        int source = sources.getInt(i);
        row[i] = source < 0 ? computed[~source] : packed[source];
      }
      return row;
    }
  }
}
