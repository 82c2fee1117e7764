package org.joinsample.internal.algorithm.keys;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.common.collect.Ordering;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.Ranks;
import org.joinsample.internal.algorithm.util.Seed;

/** Every way of counting and locating must agree with a stable sort of the rows by key. */
class RowLocatorTest {
  /**
   * Keys that are sorted up to some row, dense or sparse, with NULLs and filtered rows or without.
   */
  private static List<List<Long>> rows(long seed, int width) {
    Random random = new Random(seed);
    int size = random.nextInt(3) == 0 ? random.nextInt(20) : random.nextInt(9000);
    int sorted = random.nextBoolean() ? size : random.nextInt(size + 1);
    int distinct = 1 + random.nextInt(random.nextBoolean() ? 10 : 20_000);
    long stride = List.of(1L, 3L, -1L, 1L << 40).get(random.nextInt(4));
    boolean gaps = random.nextBoolean();
    List<List<Long>> rows = new ArrayList<>();
    for (int row = 0; row < size; row++) {
      List<Long> key = new ArrayList<>();
      for (int column = 0; column < width; column++) {
        key.add(
            gaps && row >= sorted && random.nextInt(20) == 0
                ? null
                : stride * random.nextInt(column == 0 ? distinct : 3));
      }
      rows.add(gaps && row >= sorted && random.nextInt(10) == 0 ? null : key);
    }
    rows.subList(0, sorted).sort(order());
    return rows;
  }

  private static Comparator<Iterable<Long>> order() {
    return Ordering.<Long>natural().nullsLast().lexicographical();
  }

  private static KeyScan scan(List<List<Long>> rows) {
    return (counter, visitor) -> {
      for (List<List<Long>> batch : Lists.partition(rows, KeyBatch.CAPACITY)) {
        int[] kept =
            IntStream.range(0, batch.size()).filter(row -> batch.get(row) != null).toArray();
        for (int i = 0; i < kept.length; i++) {
          for (int column = 0; column < batch.get(kept[i]).size(); column++) {
            counter.batch().set(column, i, batch.get(kept[i]).get(column));
          }
        }
        int[] counted = counter.count(kept.length);
        int[] ids = new int[batch.size()];
        Arrays.fill(ids, -1);
        IntStream.range(0, kept.length).forEach(i -> ids[kept[i]] = counted[i]);
        visitor.visit(ids, ids.length);
      }
    };
  }

  private static RowLocator count(List<List<Long>> rows, int width, long maxBytes) {
    return RowLocator.count(
            scan(rows),
            Collections.nCopies(width, KeyType.LONG),
            Guard.NONE,
            maxBytes,
            KeyBudget.unlimited())
        .orElseThrow();
  }

  @Property(tries = 150, seed = "1")
  void ranksAreRowsSortedByKey(@ForAll long seed, @ForAll @IntRange(min = 0, max = 3) int width) {
    List<List<Long>> rows = rows(seed, width);
    long[] byKey =
        IntStream.range(0, rows.size())
            .boxed()
            .filter(row -> rows.get(row) != null)
            .sorted(Comparator.comparing(rows::get, order()))
            .mapToLong(row -> row)
            .toArray();
    long[] ranks =
        Ranks.choose(byKey.length, byKey.length / 3, new Seed(seed).stream(Seed.Purpose.DRAW));
    long[] expected = Arrays.stream(ranks).map(rank -> byKey[(int) rank]).toArray();
    RowLocator noted = count(rows, width, Long.MAX_VALUE);
    for (RowLocator locator : List.of(noted, noted.indexed(Guard.NONE), count(rows, width, 0))) {
      assertThat(locator.table().size())
          .isEqualTo(rows.stream().filter(Objects::nonNull).distinct().count());
      assertThat(locator.positions(ranks, Guard.NONE)).isEqualTo(expected);
    }
  }

  @Property(tries = 150, seed = "1")
  void keysMatchWhenTheyAreEqual(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 2) int width,
      @ForAll boolean nullsMatch) {
    KeyTable left = count(rows(seed, width), width, 0).table();
    KeyTable right = count(rows(seed + 1, width), width, 0).table();
    int column = width - 1;
    KeyMatch match =
        KeyMatch.of(
            left.size(),
            right.size(),
            List.of(new KeyMatch.Pair(left.column(column), right.column(column), nullsMatch)),
            Guard.NONE);
    Map<Object, Integer> ids = new HashMap<>();
    IntStream.range(0, right.size())
        .forEach(key -> ids.put(right.column(column).value(key), match.ids(false)[key]));
    assertThat(new HashSet<>(ids.values())).hasSameSizeAs(ids.keySet());
    int[] expected =
        IntStream.range(0, left.size())
            .mapToObj(left.column(column)::value)
            .mapToInt(value -> value == null && !nullsMatch ? -1 : ids.getOrDefault(value, -1))
            .toArray();
    assertThat(match.ids(true)).isEqualTo(expected);
  }
}
