package io.github.hessketch.training.evaluation;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.evaluation.internal.Numbers;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;

/**
 * A chart, drawn on demand and without a display. The notebooks' kernel shows it inline.
 *
 * <pre>{@code
 * evaluation.errorByIteration().save(Path.of("error.png"));
 * Plot.heavyRows(sketch).image();
 * }</pre>
 */
public final class Plot {
  /** Files get two pixels per point, to stay sharp on dense screens. */
  private static final int FILE_SCALE = 2;

  /** How the series are drawn. */
  enum Kind {
    /** Marked points joined by lines, on a logarithmic y axis. */
    CONVERGENCE,
    /** Bare lines on a logarithmic y axis. */
    CURVE,
    /** Bars that rise from zero, on a y axis from 0 to 100. */
    PERCENTAGES
  }

  /** One named line. Points that the axis cannot show are left out. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never leaves the package.
  record Series(String name, double[] x, double[] y) {
    /** The values at x = first, first + 1, ... */
    static Series counted(String name, int first, double[] y) {
      double[] x = new double[y.length];
      Arrays.setAll(x, i -> first + i);
      return new Series(name, x, y);
    }
  }

  private final Kind kind;
  private final String title;
  private final String xLabel;
  private final String yLabel;
  private final List<Series> series;

  Plot(Kind kind, String title, String xLabel, String yLabel, List<Series> series) {
    this.kind = kind;
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
    this.series = List.copyOf(series);
  }

  static Plot byIteration(String title, String error, Map<String, Convergence> runs) {
    List<Series> lines = new ArrayList<>();
    runs.forEach((name, run) -> lines.add(run.byIteration(name)));
    return new Plot(Kind.CONVERGENCE, title, "iteration", error, lines);
  }

  static Plot byTime(String title, String error, Map<String, Convergence> runs) {
    double longest = runs.values().stream().mapToDouble(Convergence::totalSeconds).max().orElse(0);
    List<Series> lines = new ArrayList<>();
    runs.forEach((name, run) -> lines.add(run.byTime(name, Numbers.perSecond(longest))));
    String unit = Numbers.unit(longest).replace('u', 'µ');
    return new Plot(Kind.CONVERGENCE, title, "time (" + unit + ")", error, lines);
  }

  /**
   * The loss at each step of a sketch's training.
   *
   * @throws InvalidInputException if the sketch's values were not learned, so that it has no curve
   */
  public static Plot trainingCurve(LearnedSketch sketch) {
    return SketchPlots.trainingCurve(sketch)
        .orElseThrow(
            () -> new InvalidInputException("this sketch has no training curve: it took no steps"));
  }

  /**
   * How often each row was heavy in a sketch's training problems.
   *
   * @throws InvalidInputException if the sketch does not record it
   */
  public static Plot heavyRows(LearnedSketch sketch) {
    return SketchPlots.heavyRows(sketch)
        .orElseThrow(() -> new InvalidInputException("this sketch does not record its heavy rows"));
  }

  /** What the chart shows. */
  public String title() {
    return title;
  }

  /** Draws the chart, 720 by 440 pixels. */
  public BufferedImage image() {
    return painter().paint(1);
  }

  /** Writes the chart as a PNG file of twice the size of {@link #image()}, atomically. */
  public void save(Path file) {
    Output.write(file, png());
  }

  byte[] png() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      ImageIO.write(painter().paint(FILE_SCALE), "png", bytes);
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
    return bytes.toByteArray();
  }

  private ChartPainter painter() {
    return new ChartPainter(kind, title, xLabel, yLabel, series);
  }

  @Override
  public String toString() {
    return "Plot[" + title + "]";
  }
}
