package org.joinsample.internal.runtime;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.joinsample.JoinSampleException;
import org.joinsample.SampleSpec;
import org.joinsample.internal.algorithm.estimate.Design;
import org.joinsample.internal.algorithm.estimate.SampledRow;
import org.joinsample.internal.algorithm.method.Request;
import org.joinsample.internal.algorithm.method.SampleSize;
import org.joinsample.internal.algorithm.util.Seed;
import org.joinsample.internal.runtime.memory.EndingRows;
import org.joinsample.internal.runtime.memory.ExecutionStop;
import org.joinsample.internal.runtime.memory.HeldMemory;
import org.joinsample.internal.runtime.memory.QueryGuard;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/**
 * The part of a compiled sample that every algorithm has.
 *
 * @param columns the names of the result's columns, of which the last two are the weight and design
 * @param nesting how deeply samples are nested in the inputs
 * @param correlated whether the inputs can differ within one execution, as under LATERAL
 */
public record ClausePlan(
    SampleSpec spec,
    ClauseState state,
    SqlParserPos sizePosition,
    @Nullable SqlParserPos seedPosition,
    List<String> columns,
    int nesting,
    boolean correlated,
    Resources resources) {

  /** Draws a sample for a request, on behalf of a plan. */
  public interface Drawer {
    /** Returns the sample. */
    Sample draw(Request request);
  }

  /** Returns rows that are drawn when they are first read. */
  public Enumerable<@Nullable Object[]> rows(
      DataContext context, @Nullable Object size, @Nullable Object seed, Drawer drawer) {
    Supplier<Sample> draw = () -> draw(context, size, seed, drawer);
    Supplier<Sample> sample =
        Suppliers.memoize(
            () -> correlated ? draw.get() : state.once(context, columns, resources, draw));
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<@Nullable Object[]> enumerator() {
        HeldMemory.Reservation held = HeldMemory.reservation(context, resources);
        held.add(sample.get().bytes(), "a sample that waits to be read");
        return new EndingRows<>(sample.get().rows(new ExecutionStop(context)), held::release);
      }
    };
  }

  /** A sample of a sample with the same seed must not make the same choices again. */
  Request nested(Request request) {
    return request.derived(Seed.Purpose.NEST, nesting);
  }

  private Sample draw(
      DataContext context, @Nullable Object size, @Nullable Object seed, Drawer drawer) {
    long seedValue;
    try {
      seedValue = seedPosition == null ? state.seed(context) : SampleSize.seed(seed);
    } catch (JoinSampleException e) {
      throw at(e, requireNonNull(seedPosition));
    }
    try (QueryGuard guard = new QueryGuard(new ExecutionStop(context), resources)) {

      long bytesPerRow = 128 + 16L * columns.size();
      return drawer.draw(
          new Request(
              spec, SampleSize.of(spec.unit(), size), new Seed(seedValue), guard, bytesPerRow));
    } catch (JoinSampleException e) {
      throw switch (e.code()) {
        case INVALID_ROW_COUNT,
            INVALID_PERCENT,
            TOO_FEW_INPUT_ROWS,
            SAMPLE_TOO_LARGE,
            MEMORY_LIMIT ->
            at(e, sizePosition);
        default -> e;
      };
    }
  }

  /** Completes a result row whose other columns are set. */
  static void weigh(@Nullable Object[] result, Design design, int row) {
    result[result.length - 2] = design.weight(row);
    result[result.length - 1] = new SampledRow(design, row);
  }

  private static JoinSampleException at(JoinSampleException e, SqlParserPos position) {
    return e.at(position.getLineNum(), position.getColumnNum());
  }
}
