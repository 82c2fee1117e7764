package org.joinsample.examples.report;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.io.IOException;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/**
 * A line chart of a table.
 *
 * @param name the file's name, less its extension
 * @param series the column that tells the lines apart
 */
public record Chart(String name, String title, String series, Axis x, Axis y) {
  private static final int WIDTH = 680;
  private static final int HEIGHT = 400;

  /** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
  private static final int[] COLOURS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000, 0x999999
  };

  /** An axis, labelled with the name of its column. */
  public record Axis(String column, boolean logarithmic) {
    /** Returns a linear axis. */
    public static Axis linear(String column) {
      return new Axis(column, false);
    }

    /** Returns a logarithmic axis, which leaves out zeros. */
    public static Axis log(String column) {
      return new Axis(column, true);
    }

    private boolean shows(double value) {
      return Double.isFinite(value) && (!logarithmic || value > 0);
    }

    private ValueAxis create(List<Double> values) {
      if (!logarithmic) {
        NumberAxis axis = new NumberAxis(column);
        axis.setAutoRangeIncludesZero(false);
        return axis;
      }
      DoubleSummaryStatistics range =
          values.stream().mapToDouble(value -> value).filter(this::shows).summaryStatistics();
      LogAxis axis = new LogAxis(column);
      // Whole decades, so that every tick is a power of ten and there are at least two.
      double lowest = Math.floor(Math.log10(range.getMin()));
      double highest = Math.max(lowest + 1, Math.ceil(Math.log10(range.getMax())));
      axis.setRange(Math.pow(10, lowest - 0.1), Math.pow(10, highest + 0.1));
      axis.setTickUnit(new NumberTickUnit(1));
      axis.setNumberFormatOverride(
          new DecimalFormat("#,##0.#####", DecimalFormatSymbols.getInstance(Locale.ROOT)));
      return axis;
    }
  }

  /** Draws the chart as a PNG file, and returns the file. */
  Path draw(Results results, Path folder) throws IOException {
    XYSeriesCollection lines = new XYSeriesCollection();
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
    for (Object label : new LinkedHashSet<>(results.values(series))) {
      List<Double> xs = results.where(series, label).numbers(x.column());
      List<Double> ys = results.where(series, label).numbers(y.column());
      XYSeries line = new XYSeries(label.toString(), false);
      for (int i = 0; i < xs.size(); i++) {
        if (x.shows(xs.get(i)) && y.shows(ys.get(i))) {
          line.add(xs.get(i), ys.get(i));
        }
      }
      int index = lines.getSeriesCount();
      renderer.setSeriesPaint(index, new Color(COLOURS[index % COLOURS.length]));
      renderer.setSeriesStroke(index, new BasicStroke(2));
      lines.addSeries(line);
    }
    XYPlot plot =
        new XYPlot(
            lines,
            x.create(results.numbers(x.column())),
            y.create(results.numbers(y.column())),
            renderer);
    JFreeChart chart = new JFreeChart(title, new Font(Font.SANS_SERIF, Font.BOLD, 14), plot, true);
    chart.setBackgroundPaint(Color.WHITE);
    Path file = folder.resolve(name + ".png");
    ChartUtils.saveChartAsPNG(file.toFile(), chart, WIDTH, HEIGHT);
    return file;
  }
}
