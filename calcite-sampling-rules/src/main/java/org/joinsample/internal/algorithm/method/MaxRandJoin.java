package org.joinsample.internal.algorithm.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.joinsample.Allocation;
import org.joinsample.SizeUnit;
import org.joinsample.internal.algorithm.count.Condition;
import org.joinsample.internal.algorithm.count.JoinRow;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.count.KeyWalk;
import org.joinsample.internal.algorithm.count.Subtree;
import org.joinsample.internal.algorithm.estimate.Design;
import org.joinsample.internal.algorithm.estimate.ProductDesign;
import org.joinsample.internal.algorithm.graph.Edge;
import org.joinsample.internal.algorithm.graph.JoinGraph;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * MaxRandJoin (sections 3.4 and 4 of the paper): samples each input per key, in proportion, and
 * joins the samples.
 *
 * <p>Cost: time and memory linear in the distinct keys, the inputs' samples and the result.
 *
 * <p>Guarantee: the result has the size that was asked for on average. Under the default allocation
 * each live row of an input has the same chance, and the inputs are drawn independently. A join
 * row's chance is thus the product of the rates of the inputs that it really uses, and its weight
 * is one over that.
 */
public final class MaxRandJoin implements Sampler {
  @Override
  public RankSample draw(JoinTree tree, List<Condition> conditions, Request request) {
    boolean byInputRows = request.spec().unit() == SizeUnit.INPUT_ROWS;
    double widerSize = tree.ranked().size();
    double widerRows = byInputRows ? 0 : request.rowsOf(widerSize);
    if (!byInputRows && !conditions.isEmpty()) {
      Pilot.Verdict verdict = Pilot.decide(tree, conditions, request);
      if (!(verdict instanceof Pilot.Reject reject)) {
        return ((Pilot.Ran) verdict).run().draw(request);
      }
      double size = reject.estimateSize();
      widerRows = request.rowsOf(size) * widerSize / size;
    } else {
      request.checkRoomFor(widerRows);
    }

    request.guard().reserve(tree.bytes(), "the counts of the sampled inputs");
    boolean unbiased = request.spec().allocation() == Allocation.UNBIASED;
    List<InputSample> inputs = InputSample.of(tree, input -> unbiased);
    Quotas quotas;
    if (!byInputRows) {
      quotas =
          Quotas.atRate(
              inputs,
              solveRate(tree, widerRows, widerSize, request.guard()),
              input -> request.seed());
    } else if (unbiased) {
      quotas = Quotas.withinBudget(inputs, request);
    } else {
      quotas = Quotas.forMostSamples(tree, inputs, request);
    }
    Draws draws = join(tree, conditions, inputs, quotas, input -> request.seed(), request);
    return new RankSample(draws, design(tree, draws, inputs, quotas, byInputRows));
  }

  private static Design design(
      JoinTree tree, Draws draws, List<InputSample> inputs, Quotas quotas, boolean fixedTotals) {
    List<ProductDesign.Factor> factors = new ArrayList<>();
    for (int input = 0; input < inputs.size(); input++) {
      InputSample sample = inputs.get(input);
      int index = input;
      factors.add(
          new ProductDesign.Factor(
              quotas.rate(input),
              fixedTotals,
              sample.sizes(),
              quotas.of(input),
              row -> draws.rank(index, row),
              sample::cellOf));
    }
    return new ProductDesign(factors, () -> joinRowsByCell(tree, inputs));
  }

  @Override
  public Optional<PartSampler> inParts(JoinGraph graph, List<int[]> split, Request request) {
    return request.spec().unit() == SizeUnit.INPUT_ROWS
        ? Optional.empty()
        : Optional.of(new MaxRandInParts(split, request));
  }

  /** Counts, for each input and each value of its join columns, the join rows that use it. */
  static double[][] joinRowsByCell(JoinTree tree, List<InputSample> inputs) {
    double[][] byKey = tree.joinRowsByKey();
    double[][] byCell = new double[inputs.size()][];
    for (int input = 0; input < byCell.length; input++) {
      InputSample sample = inputs.get(input);
      byCell[input] = new double[sample.sizes().length];
      for (int cell = 0; cell < byCell[input].length; cell++) {
        for (int key = sample.firstKey(cell); key < sample.firstKey(cell + 1); key++) {
          byCell[input][cell] += byKey[input][key];
        }
      }
    }
    return byCell;
  }

  /** Returns the rate at which the expected size of the joined samples is {@code rows}. */
  private static double solveRate(JoinTree tree, double rows, double joinSize, Guard guard) {
    if (rows == 0 || rows >= joinSize) {
      return rows == 0 ? 0 : 1;
    }
    double logRate = StrictMath.log(rows / joinSize) / tree.inputs();
    if (tree.graph().edges().stream().noneMatch(Edge::isOuter)) {
      return StrictMath.exp(logRate);
    }
    // Padded rows use fewer inputs, so the expected size is a polynomial in the rate. Its logarithm
    // is convex in the rate's, so secants that start above the root close in without overshooting.
    double previous = 0;
    double previousExcess = StrictMath.log(joinSize / rows);
    while (true) {
      double excess = StrictMath.log(expectedSize(tree, StrictMath.exp(logRate), guard) / rows);
      if (excess < 1e-10 || excess >= previousExcess) {
        return StrictMath.exp(logRate);
      }
      double next = logRate - excess * (previous - logRate) / (previousExcess - excess);
      previous = logRate;
      previousExcess = excess;
      logRate = next;
    }
  }

  private static double expectedSize(JoinTree tree, double rate, Guard guard) {
    double[][] rows = new double[tree.inputs()][];
    for (int input = 0; input < rows.length; input++) {
      rows[input] = tree.rows()[input].clone();
      for (int key = 0; key < tree.table(input).size(); key++) {
        rows[input][key] *= rate;
      }
    }
    return tree.count(rows, guard).size();
  }

  /** Draws each input's quotas with its seed, and joins the drawn rows. */
  static Draws join(
      JoinTree tree,
      List<Condition> conditions,
      List<InputSample> inputs,
      Quotas quotas,
      IntFunction<Seed> seeds,
      Request request) {
    int width = tree.inputs();
    double[][] drawn = new double[width][];
    int[][] starts = new int[width][];
    long[][] places = new long[width][];
    for (int input = 0; input < width; input++) {
      int keys = tree.table(input).size();
      starts[input] = new int[keys + 1];
      UniformRandomProvider random = seeds.apply(input).stream(Seed.Purpose.DRAW, input);
      places[input] =
          inputs.get(input).draw(quotas.of(input), starts[input], random, request.guard());
      drawn[input] = tree.rows()[input].clone();
      for (int key = 0; key < keys; key++) {
        drawn[input][key] =
            Math.min(drawn[input][key], starts[input][key + 1] - starts[input][key]);
      }
    }
    Subtree root = tree.count(drawn, request.guard());
    Draws draws = new Draws(tree.tables(), request, conditions.isEmpty() ? root.size() : 0, false);
    JoinRow row = new JoinRow(width);
    new KeyWalk(root, width, conditions, request.guard())
        .walk(
            Long.MAX_VALUE,
            keys -> {
              double rows = EnumeratedJoin.rowsOf(drawn, keys);
              for (long rank = 0; (double) rank < rows; rank++) {
                EnumeratedJoin.unrank(drawn, keys, rank, row);
                for (int input = 0; input < width; input++) {
                  int key = keys[input];
                  if (key < tree.table(input).size()) {
                    row.set(input, key, places[input][starts[input][key] + (int) row.place(input)]);
                  }
                }
                draws.add(row);
              }
            });
    return draws;
  }

  /** It counts the join a second time, over the inputs' samples. */
  @Override
  public long bytesPerKey() {
    return JoinTree.BYTES_PER_KEY;
  }
}
