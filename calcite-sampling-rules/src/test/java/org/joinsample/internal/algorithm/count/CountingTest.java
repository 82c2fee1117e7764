package org.joinsample.internal.algorithm.count;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.algorithm.keys.KeyCounter;
import org.joinsample.internal.algorithm.keys.KeyTable;
import org.joinsample.internal.algorithm.keys.KeyType;
import org.joinsample.internal.algorithm.util.Guard;
import org.junit.jupiter.api.Test;

/** Comparisons and sums at sizes that the generated joins do not reach. */
class CountingTest {
  private static KeyTable table(List<List<Long>> rows, int width) {
    KeyCounter counter = new KeyCounter(Collections.nCopies(width, KeyType.LONG), Guard.NONE);
    rows.forEach(row -> counter.add(row, 1));
    return counter.finish();
  }

  @Property(tries = 60, seed = "1")
  void aBandHasTheSameRowsFromEitherEnd(
      @ForAll long seed, @ForAll @IntRange(min = 0, max = 1) int root) {
    Random random = new Random(seed);
    int longest = 1 + random.nextInt(300);
    List<List<Long>> intervals =
        random
            .longs(random.nextInt(200), 0, 500)
            .mapToObj(low -> List.of(low, low + random.nextInt(longest) - 2))
            .toList();
    List<List<Long>> points = random.longs(random.nextInt(200), 0, 500).mapToObj(List::of).toList();
    Edge band =
        new Edge(
            Edge.Side.inner(0),
            Edge.Side.inner(1),
            List.of(),
            List.of(
                new Edge.Comparison(0, Edge.Operator.AT_MOST, 0),
                new Edge.Comparison(1, Edge.Operator.GREATER, 0)));
    JoinGraph graph =
        new JoinGraph(
            List.of(
                new JoinGraph.Input(List.of(KeyType.LONG, KeyType.LONG), 2),
                new JoinGraph.Input(List.of(KeyType.LONG), 1)),
            List.of(band),
            List.of(),
            List.of(),
            new JoinGraph.FirstKey(root, 1, 1, -1));
    JoinTree tree =
        new JoinTree(
            graph,
            List.of(table(intervals, 2), table(points, 1)),
            List.of(List.of(), List.of()),
            Guard.NONE);

    Multiset<List<Object>> expected = HashMultiset.create();
    for (List<Long> interval : intervals) {
      points.stream()
          .filter(p -> interval.get(0) <= p.get(0) && p.get(0) < interval.get(1))
          .forEach(p -> expected.add(List.of(interval, p)));
    }
    Multiset<List<Object>> found = HashMultiset.create();
    RowBatch batch = new RowBatch(2);
    for (long rank = 0; rank < tree.ranked().size(); rank++) {
      tree.ranked().stage(0, tree.ranked().keys(), rank, batch, 0);
      tree.ranked().unrank(batch, 1);
      found.add(
          List.of(tree.table(0).values(batch.keys(0)[0]), tree.table(1).values(batch.keys(1)[0])));
    }
    assertThat(found.equals(expected)).isTrue();
  }

  @Test
  void smallWeightsStayExactBesideHugeOnes() {
    RangeSums sums = RangeSums.of(new double[] {1e30, 2, 0, 3, 1, 1e25}, null);
    assertThat(sums.sum(1, 5)).isEqualTo(6);
    assertThat(IntStream.range(0, 6).map(offset -> sums.find(1, 5, offset)))
        .containsExactly(1, 1, 3, 3, 3, 4);
    assertThat(sums.find(0, 6, 1e30 + 1e24)).isEqualTo(5);
  }
}
