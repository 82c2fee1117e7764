package org.joinsample.internal.runtime.fetch;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.joinsample.internal.algorithm.util.DistinctRanks;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.runtime.count.RowCounter;
import org.jspecify.annotations.Nullable;

/**
 * Frequency-Partition-Sample-Enhanced (section 5.2 of the paper), for a table that names its
 * frequent keys. The rows of the other keys are kept as they are counted, and are fetched from
 * memory.
 *
 * <p>Cost: one scan, and a second only if a frequent key is drawn. Memory for the rare keys' rows.
 *
 * <p>Guarantee: the rows are those that a scan gives for the same ranks, so under GROUP they are a
 * simple random sample. Wrong frequent keys cost time, and change no row.
 */
public record FrequencyPartitionSampleEnhanced(RowCounter counter) implements Fetcher {
  @Override
  public boolean isSelective() {
    return new ScanFetch(counter).isSelective();
  }

  @Override
  public Fetched fetch(long[] ranks, long rowsInAll, Guard guard) {
    if (isSelective() || counter.isClaim()) {
      return new ScanFetch(counter).fetch(ranks, rowsInAll, guard);
    }
    DistinctRanks distinct = DistinctRanks.of(ranks, guard);
    @Nullable Object[][] rows = counter.pickKept(distinct.sorted(), guard);
    int[] frequent = IntStream.range(0, rows.length).filter(i -> rows[i] == null).toArray();
    if (frequent.length == 0) {
      return Fetched.of(Optional.of(rows), distinct);
    }
    Optional<@Nullable Object[][]> scanned =
        counter.pickByScan(
            Arrays.stream(frequent).mapToLong(i -> distinct.sorted()[i]).toArray(), guard);
    return Fetched.of(
        scanned.map(
            found -> {
              for (int i = 0; i < frequent.length; i++) {
                rows[frequent[i]] = found[i];
              }
              return rows;
            }),
        distinct);
  }
}
