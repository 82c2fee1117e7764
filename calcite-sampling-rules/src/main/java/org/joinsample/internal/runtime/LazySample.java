package org.joinsample.internal.runtime;

import java.util.List;
import java.util.Optional;
import org.apache.calcite.linq4j.Enumerator;
import org.joinsample.ErrorCode;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.StopCheck;
import org.joinsample.internal.columnar.FetchedRows;
import org.joinsample.internal.runtime.fetch.Fetched;
import org.joinsample.internal.runtime.fetch.Fetcher;
import org.joinsample.internal.runtime.memory.QueryGuard;
import org.joinsample.internal.runtime.memory.Resources;
import org.jspecify.annotations.Nullable;

/**
 * A sample that is held as ranks. Values are fetched a <em>window</em> of rows at a time, and rows
 * are made from them a batch at a time, as they are read. An input that must be scanned gives all
 * its drawn rows at once, with the first window.
 */
final class LazySample implements Sample {
  private static final int BATCH_ROWS = 256;

  /** A guess at the memory that fetching takes: for a value, and for a rank with its position. */
  private static final long VALUE_BYTES = 96;

  private static final long RANK_BYTES = 48;

  /** A window may take one part in so many of the memory limit. */
  private static final int WINDOW_SHARE = 4;

  private final GraphPlan plan;
  private final Inputs inputs;
  private final DrawnRanks ranks;
  private final int windowRows;
  private final Window first;
  private final long bytes;

  /** One input's rows for the result's rows [from, to). */
  private record Piece(FetchedRows rows, int from, int to) {}

  /** Each input's piece for the result's rows before {@code to}. */
  private record Window(List<Piece> pieces, int to) {}

  private LazySample(GraphPlan plan, Inputs inputs, DrawnRanks ranks, Window first, long bytes) {
    this.plan = plan;
    this.inputs = inputs;
    this.ranks = ranks;
    this.windowRows = first.to();
    this.first = first;
    this.bytes = bytes;
  }

  /** Fetches the first window, or returns nothing if an input's counts prove wrong. */
  static Optional<Sample> start(GraphPlan plan, Inputs inputs, DrawnRanks ranks, StopCheck stop) {
    Resources resources = plan.clause().resources();
    try (QueryGuard guard = new QueryGuard(stop, resources)) {
      guard.reserve(ranks.bytes(), "the sample");
      long rowBytes =
          RANK_BYTES * inputs.size() + VALUE_BYTES * (plan.clause().columns().size() - 2);
      long room =
          Math.min(
              resources.memory().limit() / WINDOW_SHARE,
              (resources.memory().limit() - ranks.bytes()) / 2);
      int rows = (int) Math.min(ranks.size(), Math.max(BATCH_ROWS, room / rowBytes));
      // Later windows need the counts.
      return fetch(inputs, ranks, 0, rows, List.of(), guard)
          .map(
              first ->
                  new LazySample(
                      plan,
                      inputs,
                      ranks,
                      first,
                      guard.held() + (rows < ranks.size() ? inputs.bytes() : 0)));
    }
  }

  /** Fetches the rows [from, to), apart from what the earlier pieces hold already. */
  private static Optional<Window> fetch(
      Inputs inputs, DrawnRanks ranks, int from, int to, List<Piece> earlier, Guard guard) {
    List<Optional<Piece>> pieces =
        inputs.map(
            input -> {
              if (!earlier.isEmpty() && earlier.get(input).to() >= to) {
                return Optional.of(earlier.get(input));
              }
              Fetcher fetcher = inputs.get(input);
              int end = fetcher.isSelective() ? to : ranks.size();
              guard.reserve((long) Long.BYTES * (end - from), "the sampled rows");
              return fetcher.fetch(ranks.of(input, from, end), ranks.size(), guard)
                      instanceof Fetched.Rows found
                  ? Optional.of(new Piece(found.rows(), from, end))
                  : Optional.empty();
            });
    return pieces.contains(Optional.<Piece>empty())
        ? Optional.empty()
        : Optional.of(new Window(pieces.stream().flatMap(Optional::stream).toList(), to));
  }

  @Override
  public long bytes() {
    return bytes;
  }

  @Override
  public Enumerator<@Nullable Object[]> rows(StopCheck stop) {
    return new Reader(stop);
  }

  private final class Reader implements Enumerator<@Nullable Object[]> {
    private final StopCheck stop;
    private final @Nullable Object[][] batch = new Object[BATCH_ROWS][];
    private Window window = first;

    /**
     * The result's rows that have been made, the number of them in the batch, and the current one.
     */
    private int made;

    private int size;
    private int current = -1;

    Reader(StopCheck stop) {
      this.stop = stop;
    }

    @Override
    public boolean moveNext() {
      if (current + 1 < size) {
        current++;
        return true;
      }
      if (made == ranks.size()) {
        return false;
      }
      if (made == window.to()) {
        window = nextWindow();
      }
      makeBatch(Math.min(BATCH_ROWS, window.to() - made));
      return true;
    }

    /** The reservation of the first window stands for this one too, once it is fetched. */
    private Window nextWindow() {
      synchronized (inputs) {
        try (QueryGuard guard = new QueryGuard(stop, plan.clause().resources());
            inputs) {
          return fetch(
                  inputs,
                  ranks,
                  made,
                  (int) Math.min(ranks.size(), (long) made + windowRows),
                  window.pieces(),
                  guard)
              .orElseThrow(() -> ErrorCode.INPUT_CHANGED.exception("An input"));
        }
      }
    }

    private void makeBatch(int rows) {
      int width = plan.clause().columns().size();
      for (int row = 0; row < rows; row++) {
        batch[row] = new Object[width];
        ClausePlan.weigh(batch[row], ranks.design(), ranks.order()[made + row]);
      }
      for (int input = 0, field = 0;
          input < inputs.size();
          field += plan.inputs().get(input++).payloadWidth()) {
        Piece piece = window.pieces().get(input);
        piece.rows().copy(made - piece.from(), rows, batch, field);
      }
      made += rows;
      size = rows;
      current = 0;
    }

    @Override
    public @Nullable Object[] current() {
      return batch[current];
    }

    @Override
    public void reset() {
      window = first;
      made = 0;
      size = 0;
      current = -1;
    }

    @Override
    public void close() {}
  }
}
