package io.github.hessketch.training.evaluation.internal.report;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.training.evaluation.internal.report.Chart.Series;
import io.github.hessketch.training.evaluation.internal.report.Chart.Style;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler.LegendLayout;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Draws a {@link Chart} with XChart. */
record ChartPainter(Chart chart) {
  private static final int WIDTH = 720;
  private static final int HEIGHT = 440;

  /** Values within this ratio get a linear axis, on which ticks are round numbers. */
  private static final double LINEAR_RANGE = 10;

  // Okabe and Ito's palette, which colour-blind readers can tell apart. A method keeps its colour.
  private static final Map<String, Color> FIXED_COLOURS =
      Map.ofEntries(
          Map.entry("gaussian", new Color(0x009E73)),
          Map.entry("countsketch", new Color(0xD55E00)),
          Map.entry("sjlt", new Color(0xE69F00)),
          Map.entry("leverage", new Color(0xCC79A7)),
          Map.entry("best-random", new Color(0x882255)),
          Map.entry("auto", new Color(0x999999)),
          Map.entry("direct", new Color(0x222222)),
          Map.entry("chosen", new Color(0xD55E00)),
          Map.entry("kept step", new Color(0xD55E00)),
          Map.entry("", new Color(0xC4C4C4)),
          Map.entry("each batch", new Color(0xA9D3EE)));
  private static final List<Color> COLOURS =
      List.of(new Color(0x0072B2), new Color(0x56B4E9), new Color(0xCC79A7), new Color(0x332288));
  private static final List<Marker> MARKERS =
      List.of(
          SeriesMarkers.CIRCLE,
          SeriesMarkers.SQUARE,
          SeriesMarkers.DIAMOND,
          SeriesMarkers.TRIANGLE_UP,
          SeriesMarkers.TRIANGLE_DOWN,
          SeriesMarkers.CROSS);

  BufferedImage paint(int scale) {
    try {
      BufferedImage image =
          new BufferedImage(WIDTH * scale, HEIGHT * scale, BufferedImage.TYPE_INT_RGB);
      Graphics2D canvas = image.createGraphics();
      canvas.scale(scale, scale);
      drawing().paint(canvas, WIDTH, HEIGHT);
      canvas.dispose();
      return image;
    } catch (LinkageError | InternalError fault) {
      throw new InvalidInputException(
          "this Java cannot draw text, which plots need; install a full JRE, fontconfig and a font",
          fault);
    }
  }

  private XYChart drawing() {
    XYChart drawing = new XYChart(WIDTH, HEIGHT);
    drawing.setTitle(chart.title());
    drawing.setXAxisTitle(chart.xLabel());
    drawing.setYAxisTitle(chart.yLabel());
    dress(drawing.getStyler());
    setAxes(drawing.getStyler());
    int others = 0;
    for (Series line : chart.series()) {
      Series shown = shown(line);
      if (shown.x().length > 0) {
        Color colour = FIXED_COLOURS.get(line.name());
        add(
            drawing,
            chart.style() == Style.RANKING || (chart.style() != Style.PATH && isShortCount())
                ? shown
                : withRoundTicks(shown),
            colour != null ? colour : COLOURS.get(others++ % COLOURS.size()));
      }
    }
    return drawing;
  }

  private Series shown(Series line) {
    return switch (chart.style()) {
      case BARS -> asBars(line);
      case RANKING -> line;
      case PATH -> onLogarithmicX(line);
      case CONVERGENCE, CURVE -> positive(line, isLogarithmic());
    };
  }

  private void add(XYChart drawing, Series line, Color colour) {
    Marker marker = MARKERS.get(drawing.getSeriesMap().size() % MARKERS.size());
    // XChart knows a series by its name, and columns may share one.
    XYSeries drawn = drawing.addSeries("line " + drawing.getSeriesMap().size(), line.x(), line.y());
    drawn
        .setLabel(line.name().isEmpty() ? " " : line.name())
        .setShowInLegend(!line.name().isEmpty());
    drawn.setMarker(chart.style() == Style.CONVERGENCE ? marker : SeriesMarkers.NONE);
    drawn.setMarkerColor(colour);
    drawn.setLineColor(colour);
    drawn.setLineStyle(new BasicStroke(1.6f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL));
    if (chart.style() == Style.RANKING) {
      drawn.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Area);
      drawn.setFillColor(new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), 70));
    }
  }

  private void dress(XYStyler style) {
    Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 14);
    style.setChartBackgroundColor(Color.WHITE);
    style.setChartPadding(12);
    style.setChartTitleFont(font.deriveFont(Font.BOLD, 16));
    style.setAxisTitleFont(font);
    style.setAxisTickLabelsFont(font);
    style.setPlotBorderVisible(false);
    style.setPlotGridLinesColor(new Color(0xE4E4E4));
    style.setPlotGridLinesStroke(new BasicStroke(1));
    style.setMarkerSize(7);
    style.setLegendVisible(chart.series().size() > 1);
    style.setLegendFont(font.deriveFont(13f));
    style.setLegendPosition(LegendPosition.OutsideS);
    style.setLegendLayout(LegendLayout.Horizontal);
    style.setLegendBorderColor(Color.WHITE);
    style.setLegendSeriesLineLength(12);
    style.setLegendPadding(6);
    style.setLocale(Locale.ROOT);
  }

  private void setAxes(XYStyler style) {
    if (chart.style() == Style.RANKING) {
      style.setXAxisLogarithmic(true).setXAxisDecimalPattern("#,###");
    } else if (chart.style() == Style.PATH) {
      style.setxAxisTickLabelsFormattingFunction(ChartPainter::power);
    } else if (isShortCount()) {
      // Given a formatter, XChart ticks every point; otherwise it would tick half iterations.
      style.setxAxisTickLabelsFormattingFunction(x -> NumberText.significant(x, 6));
    } else {
      style.setXAxisMin(0.0);
      style.setXAxisDecimalPattern("0.###");
    }
    if (chart.style() == Style.BARS || chart.style() == Style.RANKING) {
      style.setYAxisMin(0.0).setYAxisMax(100.0);
    } else if (isLogarithmic() && chart.style() != Style.PATH) {
      style.setyAxisTickLabelsFormattingFunction(ChartPainter::power);
    } else {
      style.setyAxisTickLabelsFormattingFunction(y -> NumberText.significant(y, 8));
    }
  }

  private static String power(double exponent) {
    return exponent == Math.rint(exponent) && Math.abs(exponent) > 2
        ? "1e" + (int) exponent
        : NumberText.significant(Math.pow(10, exponent), 2);
  }

  private boolean isLogarithmic() {
    DoubleSummaryStatistics range =
        chart.series().stream()
            .flatMapToDouble(line -> Arrays.stream(positive(line, false).y()))
            .summaryStatistics();
    return range.getMax() > LINEAR_RANGE * range.getMin();
  }

  // Given a formatter, XChart's logarithmic axis puts a linear axis's labels on its ticks.
  private static Series onLogarithmicX(Series line) {
    int[] shown =
        IntStream.range(0, line.x().length)
            .filter(i -> line.x()[i] > 0 && Double.isFinite(line.y()[i]))
            .toArray();
    return new Series(
        line.name(),
        Arrays.stream(shown).mapToDouble(i -> Math.log10(line.x()[i])).toArray(),
        Arrays.stream(shown).mapToDouble(i -> line.y()[i]).toArray());
  }

  private boolean isShortCount() {
    return chart.series().stream()
        .flatMapToDouble(line -> Arrays.stream(line.x()))
        .allMatch(x -> x == Math.rint(x) && x <= 20);
  }

  // XChart's own logarithmic axis labels every decade, which is unreadable over thirty of them.
  private static Series positive(Series line, boolean asExponents) {
    double[] y = line.y();
    int[] shown =
        IntStream.range(0, y.length).filter(i -> y[i] > 0 && Double.isFinite(y[i])).toArray();
    return new Series(
        line.name(),
        Arrays.stream(shown).mapToDouble(i -> line.x()[i]).toArray(),
        Arrays.stream(shown).mapToDouble(i -> asExponents ? Math.log10(y[i]) : y[i]).toArray());
  }

  /** XChart crowds the axis with ticks if the points are evenly spaced; an unseen one ends that. */
  private static Series withRoundTicks(Series line) {
    int count = line.x().length;
    double[] x = Arrays.copyOf(line.x(), count + 1);
    double[] y = Arrays.copyOf(line.y(), count + 1);
    x[count] = x[count - 1] + (x[count - 1] - x[0]) * Math.PI / 1e4;
    y[count] = Double.NaN;
    return new Series(line.name(), x, y);
  }

  /** One line that goes up to each value and straight down again. */
  private static Series asBars(Series line) {
    double[] x = new double[3 * line.x().length];
    double[] y = new double[x.length];
    Arrays.setAll(x, i -> line.x()[i / 3]);
    Arrays.setAll(y, i -> i % 3 == 1 ? line.y()[i / 3] : 0);
    return new Series(line.name(), x, y);
  }
}
