package org.joinsample.internal.algorithm.method;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.sampling.ArraySampler;
import org.joinsample.internal.algorithm.count.JoinTree;
import org.joinsample.internal.algorithm.count.Stratification;
import org.joinsample.internal.algorithm.estimate.Design;
import org.joinsample.internal.algorithm.estimate.StratifiedDesign;
import org.joinsample.internal.algorithm.util.Guard;
import org.joinsample.internal.algorithm.util.RadixSort;
import org.joinsample.internal.algorithm.util.Seed;

/**
 * {@link StratJoin} in parts. All strata are laid end to end: block by block, then part by part,
 * and at random within a part. The n draws fall at equal steps from a random start, so each stratum
 * and each block gets its share, rounded down or up.
 */
final class StratInParts implements PartSampler {
  private static final int BLOCKS = 3;
  private static final long BYTES_PER_DRAWN_STRATUM = 40;

  private final Request request;
  private final List<double[]> blockSizes = new ArrayList<>();
  private final double[] undrawn = new double[BLOCKS];
  private final DoubleArrayList drawnSizes = new DoubleArrayList();
  private final IntArrayList drawnBlocks = new IntArrayList();
  private final LongArrayList drawnCounts = new LongArrayList();

  /** Where each block's rows in each part start on the line, and then its end. */
  private double[] starts = new double[0];

  private double rows;
  private double offset;

  StratInParts(Request request) {
    this.request = request;
  }

  @Override
  public void measure(JoinTree part, Guard guard) {
    blockSizes.add(part.strata(guard).blockSizes());
  }

  @Override
  public void allocate() {
    int parts = blockSizes.size();
    starts = new double[BLOCKS * parts + 1];
    for (int piece = 0; piece < BLOCKS * parts; piece++) {
      double size = blockSizes.get(piece % parts)[piece / parts];
      starts[piece + 1] = starts[piece] + size;
      undrawn[piece / parts] += size;
    }
    rows = request.rowsOf(size());
    request.checkRoomFor(rows);
    offset = request.seed().stream(Seed.Purpose.ALLOCATE).nextDouble();
  }

  private double size() {
    return starts[starts.length - 1];
  }

  /** Returns how many draws fall before a place on the line. */
  private long drawsBefore(double place) {
    if (place >= size() || rows == size()) {
      return (long) (place >= size() ? rows : place);
    }
    return (long) Math.min(rows, place * rows / size() + offset);
  }

  @Override
  public Draws draw(int index, JoinTree part, Request forPart) {
    Stratification strata = part.strata(forPart.guard());
    double[] sizes = strata.sizes();
    int[] order =
        ArraySampler.shuffle(
            forPart.seed().stream(Seed.Purpose.ALLOCATE), RadixSort.identity(sizes.length));
    int[] counts = new int[sizes.length];
    for (int block = 0; block < BLOCKS; block++) {
      int piece = block * blockSizes.size() + index;
      double place = starts[piece];
      int last = -1;
      for (int stratum : order) {
        if (sizes[stratum] > 0 && strata.block(stratum) == block) {
          double end = Math.min(place + sizes[stratum], starts[piece + 1]);
          counts[stratum] = (int) (drawsBefore(end) - drawsBefore(place));
          place = end;
          last = stratum;
        }
      }
      if (last >= 0) {
        // Sums past 2^53 may fall short of the piece's end.
        counts[last] += (int) (drawsBefore(starts[piece + 1]) - drawsBefore(place));
      }
    }
    SimpleRandom sample = new SimpleRandom(part, forPart, Arrays.stream(counts).sum());
    for (int stratum = 0; stratum < sizes.length; stratum++) {
      if (counts[stratum] > 0) {
        request.guard().reserve(BYTES_PER_DRAWN_STRATUM, "the strata of the sample");
        Stratification.Stratum keys = strata.get(stratum);
        sample.draw(keys.join(), keys.from(), keys.to(), sizes[stratum], counts[stratum]);
        note(sizes[stratum], strata.block(stratum), counts[stratum]);
        undrawn[strata.block(stratum)] -= sizes[stratum];
      }
    }
    return sample.finish();
  }

  private void note(double size, int block, long count) {
    drawnSizes.add(size);
    drawnBlocks.add(block);
    drawnCounts.add(count);
  }

  @Override
  public Design design() {
    for (int block = 0; block < BLOCKS; block++) {
      note(Math.max(0, undrawn[block]), block, 0);
    }
    return new StratifiedDesign(
        size(),
        drawnSizes.toDoubleArray(),
        drawnBlocks.toIntArray(),
        drawnCounts.toLongArray(),
        request.spec().withReplacement());
  }
}
