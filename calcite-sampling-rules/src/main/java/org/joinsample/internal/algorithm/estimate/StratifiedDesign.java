package org.joinsample.internal.algorithm.estimate;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.joinsample.internal.algorithm.util.Ranks;

/**
 * A stratified sample whose proportional shares were rounded at random.
 *
 * <p>A total varies for two reasons. Rows vary within their stratum, as in the textbook formula.
 * And a share with the fractional part f gains a row with the chance f, at another stratum's cost,
 * which adds f(1 - f) times the squared distance of the stratum's mean from the common one (Hájek's
 * approximation for a random order). With many small strata the second part is all there is, and
 * the result is that of a simple random sample.
 *
 * <p>A stratum with one sampled row cannot tell the two apart. Its split is borrowed from the
 * strata with two or three, and where those are few it is all taken as within, which errs wide.
 */
public final class StratifiedDesign implements Design {
  private static final int BLOCKS = 3;
  private static final int SMALL = 3;
  private static final int SMALL_STRATA_NEEDED = 10;

  private final double joinSize;
  private final boolean withReplacement;

  // The strata that have rows in the sample.
  private final long[] starts;
  private final double[] sizes;
  private final int[] blockOf;

  // Sums over those strata, by block, so that a small group's variance need not visit them all.
  private final double[] roundings = new double[BLOCKS];
  private final double[] unsplit = new double[BLOCKS];
  private final int[] smallStrata = new int[BLOCKS];
  private final double[] blockSizes = new double[BLOCKS];

  /**
   * Describes a sample that has {@code counts[h]} rows of stratum h, stratum after stratum.
   *
   * @param blocks the block within which each stratum's share was rounded
   */
  public StratifiedDesign(
      double joinSize, double[] strataSizes, int[] blocks, long[] counts, boolean withReplacement) {
    this.joinSize = joinSize;
    this.withReplacement = withReplacement;
    IntArrayList drawn = new IntArrayList();
    for (int stratum = 0; stratum < counts.length; stratum++) {
      blockSizes[blocks[stratum]] += strataSizes[stratum];
      if (counts[stratum] > 0) {
        drawn.add(stratum);
      }
    }
    starts = new long[drawn.size() + 1];
    sizes = new double[drawn.size()];
    blockOf = new int[drawn.size()];
    for (int i = 0; i < sizes.length; i++) {
      starts[i + 1] = starts[i] + counts[drawn.getInt(i)];
      sizes[i] = strataSizes[drawn.getInt(i)];
      blockOf[i] = blocks[drawn.getInt(i)];
    }
    for (int i = 0; i < sizes.length; i++) {
      roundings[blockOf[i]] += rounding(i);
      unsplit[blockOf[i]] += unsplit(i);
      smallStrata[blockOf[i]] += isSmall(i) ? 1 : 0;
    }
  }

  @Override
  public double weight(int row) {
    return joinSize / sampleSize();
  }

  @Override
  public boolean isCensus() {
    return joinSize == 0 || (!withReplacement && sampleSize() >= joinSize);
  }

  @Override
  public Variance variance(int[] rows, double[] values) {
    if (sampleSize() < 2) {
      return Variance.UNKNOWN;
    }
    Collection<Cell> cells = summarize(rows, values);
    double[] means = new double[BLOCKS];
    for (Cell cell : cells) {
      int block = blockOf[cell.stratum];
      means[block] +=
          roundings[block] == 0 ? 0 : rounding(cell.stratum) * cell.mean / roundings[block];
    }
    double withinShare = withinShare(cells, means);
    double variance = betweenBlocks(means);
    for (int block = 0; block < BLOCKS; block++) {
      // Start as if every stratum's mean were zero, and then correct those that have values.
      variance += (roundings[block] + withinShare * unsplit[block]) * square(means[block]);
    }
    for (Cell cell : cells) {
      int stratum = cell.stratum;
      double count = count(stratum);
      double blockMean = means[blockOf[stratum]];
      variance +=
          (rounding(stratum) + withinShare * unsplit(stratum))
              * (square(cell.mean - blockMean) - square(blockMean));
      if (count > 1) {
        double unsampled = withReplacement ? 1 : 1 - count / sizes[stratum];
        variance += unsampled * cell.squares / (count - 1) * (count - rounding(stratum) / count);
      }
    }
    return new Variance(square(weight(0)) * Math.max(0, variance), values.length - 1.0);
  }

  /** One stratum's mean and sum of squared deviations, with zeros for rows that have no value. */
  private static final class Cell {
    final int stratum;
    double mean;
    double squares;
    int values;

    Cell(int stratum) {
      this.stratum = stratum;
    }
  }

  private Collection<Cell> summarize(int[] rows, double[] values) {
    Map<Integer, Cell> cells = new LinkedHashMap<>();
    Cell[] cellOf = new Cell[rows.length];
    for (int i = 0; i < rows.length; i++) {
      int stratum = Ranks.upperBound(starts, 0, starts.length, rows[i]) - 1;
      cellOf[i] = cells.computeIfAbsent(stratum, Cell::new);
      cellOf[i].mean += values[i] / count(stratum);
      cellOf[i].values++;
    }
    for (int i = 0; i < rows.length; i++) {
      cellOf[i].squares += square(values[i] - cellOf[i].mean);
    }
    for (Cell cell : cells.values()) {
      cell.squares += Math.max(0, count(cell.stratum) - cell.values) * square(cell.mean);
    }
    return cells.values();
  }

  /** Returns the share of a row's squared distance from the mean that lies within small strata. */
  private double withinShare(Collection<Cell> cells, double[] means) {
    double within = 0;
    double total = 0;
    int witnesses = 0;
    for (int block = 0; block < BLOCKS; block++) {
      total += smallStrata[block] * square(means[block]);
    }
    for (Cell cell : cells) {
      if (isSmall(cell.stratum)) {
        double count = count(cell.stratum);
        double blockMean = means[blockOf[cell.stratum]];
        within += cell.squares / (count - 1);
        total += cell.squares / count + square(cell.mean - blockMean) - square(blockMean);
        witnesses++;
      }
    }
    return witnesses < SMALL_STRATA_NEEDED || total <= 0 ? 1 : Math.min(1, within / total);
  }

  /** The blocks' own shares are rounded too; each boundary trades one row between neighbours. */
  private double betweenBlocks(double[] means) {
    double variance = 0;
    double before = 0;
    int previous = -1;
    for (int block = 0; block < BLOCKS; block++) {
      if (blockSizes[block] > 0) {
        double fraction = before / weight(0) % 1;
        variance +=
            previous < 0 ? 0 : fraction * (1 - fraction) * square(means[block] - means[previous]);
        before += blockSizes[block];
        previous = block;
      }
    }
    return variance;
  }

  private double rounding(int stratum) {
    return Design.roundingVariance(sizes[stratum] * sampleSize() / joinSize);
  }

  /** Returns how much more a lone row's squared distance counts if it is all within its stratum. */
  private double unsplit(int stratum) {
    return count(stratum) == 1 && sizes[stratum] > 1 ? 1 - rounding(stratum) : 0;
  }

  private boolean isSmall(int stratum) {
    return count(stratum) > 1 && count(stratum) <= SMALL;
  }

  private double count(int stratum) {
    return (double) (starts[stratum + 1] - starts[stratum]);
  }

  private double sampleSize() {
    return (double) starts[sizes.length];
  }

  private static double square(double value) {
    return value * value;
  }
}
