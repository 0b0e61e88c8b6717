package io.github.hessketch.training.evaluation;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.training.evaluation.Plot.Kind;
import io.github.hessketch.training.evaluation.Plot.Series;
import io.github.hessketch.training.evaluation.internal.Numbers;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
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

/** Draws a {@link Plot} with XChart. */
record ChartPainter(Kind kind, String title, String xLabel, String yLabel, List<Series> series) {
  static final int WIDTH = 720;
  static final int HEIGHT = 440;

  // Okabe and Ito's palette, which colour-blind readers can tell apart. A method keeps its colour.
  private static final Map<String, Color> FIXED_COLOURS =
      Map.of(
          "gaussian",
          new Color(0x009E73),
          "countsketch",
          new Color(0xD55E00),
          "sjlt",
          new Color(0xE69F00),
          "leverage",
          new Color(0xCC79A7),
          "direct",
          new Color(0x444444),
          "each batch",
          new Color(0xA9D3EE));
  private static final List<Color> COLOURS =
      List.of(new Color(0x0072B2), new Color(0x56B4E9), new Color(0xCC79A7));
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
      chart().paint(canvas, WIDTH, HEIGHT);
      canvas.dispose();
      return image;
    } catch (LinkageError | InternalError fault) {
      throw new InvalidInputException(
          "this Java cannot draw text, which plots need; install a full JRE, fontconfig and a font",
          fault);
    }
  }

  private XYChart chart() {
    XYChart chart = new XYChart(WIDTH, HEIGHT);
    chart.setTitle(title);
    chart.setXAxisTitle(xLabel);
    chart.setYAxisTitle(yLabel);
    style(chart.getStyler());
    int others = 0;
    for (Series line : series) {
      Series shown = kind == Kind.PERCENTAGES ? asBars(line) : asExponents(line);
      if (shown.x().length > 0) {
        Color colour = FIXED_COLOURS.get(line.name());
        add(
            chart,
            isShortCount() ? shown : withRoundTicks(shown),
            colour != null ? colour : COLOURS.get(others++ % COLOURS.size()));
      }
    }
    return chart;
  }

  private void add(XYChart chart, Series line, Color colour) {
    Marker marker = MARKERS.get(chart.getSeriesMap().size() % MARKERS.size());
    XYSeries drawn = chart.addSeries(line.name(), line.x(), line.y());
    drawn.setMarker(kind == Kind.CONVERGENCE ? marker : SeriesMarkers.NONE);
    drawn.setMarkerColor(colour);
    drawn.setLineColor(colour);
    drawn.setLineStyle(new BasicStroke(1.6f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL));
  }

  private void style(XYStyler style) {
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
    style.setLegendVisible(series.size() > 1);
    style.setLegendFont(font.deriveFont(13f));
    style.setLegendPosition(LegendPosition.OutsideS);
    style.setLegendLayout(LegendLayout.Horizontal);
    style.setLegendBorderColor(Color.WHITE);
    style.setLegendSeriesLineLength(16);
    style.setLocale(Locale.ROOT);
    if (isShortCount()) {
      // Given a formatter, XChart ticks every point; otherwise it would tick half iterations.
      style.setxAxisTickLabelsFormattingFunction(x -> Numbers.significant(x, 6));
    } else {
      style.setXAxisMin(0.0);
      style.setXAxisDecimalPattern("0.###");
    }
    if (kind == Kind.PERCENTAGES) {
      style.setYAxisMin(0.0).setYAxisMax(100.0);
    } else {
      style.setyAxisTickLabelsFormattingFunction(ChartPainter::power);
    }
  }

  private static String power(double exponent) {
    return exponent == Math.rint(exponent) && Math.abs(exponent) > 2
        ? "1e" + (int) exponent
        : Numbers.significant(Math.pow(10, exponent), 2);
  }

  private boolean isShortCount() {
    return series.stream()
        .flatMapToDouble(line -> Arrays.stream(line.x()))
        .allMatch(x -> x == Math.rint(x) && x <= 20);
  }

  // XChart's own logarithmic axis labels every decade, which is unreadable over thirty of them.
  private static Series asExponents(Series line) {
    int[] shown =
        IntStream.range(0, line.y().length)
            .filter(i -> line.y()[i] > 0 && Double.isFinite(line.y()[i]))
            .toArray();
    return new Series(
        line.name(),
        Arrays.stream(shown).mapToDouble(i -> line.x()[i]).toArray(),
        Arrays.stream(shown).mapToDouble(i -> Math.log10(line.y()[i])).toArray());
  }

  /** XChart crowds the axis with ticks if the points are evenly spaced; an unseen one ends that. */
  private static Series withRoundTicks(Series line) {
    int count = line.x().length;
    double[] x = Arrays.copyOf(line.x(), count + 1);
    double[] y = Arrays.copyOf(line.y(), count + 1);
    x[count] = x[count - 1] * (1 + Math.PI / 1e4);
    y[count] = Double.NaN;
    return new Series(line.name(), x, y);
  }

  /** One line that goes up to each value and straight down again. */
  private static Series asBars(Series line) {
    double[] x = new double[3 * line.x().length];
    double[] y = new double[x.length];
    Arrays.setAll(x, i -> line.x()[i / 3]);
    Arrays.setAll(y, i -> i % 3 == 1 && Double.isFinite(line.y()[i / 3]) ? line.y()[i / 3] : 0);
    return new Series(line.name(), x, y);
  }
}
