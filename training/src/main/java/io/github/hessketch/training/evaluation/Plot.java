package io.github.hessketch.training.evaluation;

import io.github.hessketch.inference.CrossValidation;
import io.github.hessketch.inference.KernelTuner;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.evaluation.internal.report.Chart;
import io.github.hessketch.training.evaluation.internal.report.KernelCharts;
import io.github.hessketch.training.evaluation.internal.report.PathCharts;
import io.github.hessketch.training.evaluation.internal.report.ReportFiles;
import io.github.hessketch.training.evaluation.internal.report.SketchPlots;
import java.awt.image.BufferedImage;
import java.nio.file.Path;
import java.util.List;

/**
 * A chart, drawn on demand and without a display. The notebooks' kernel shows it inline.
 *
 * <pre>{@code
 * evaluation.errorByIteration().save(Path.of("error.png"));
 * Plot.heavyRows(sketch).image();
 * }</pre>
 */
public final class Plot {
  private final Chart chart;

  Plot(Chart chart) {
    this.chart = chart;
  }

  /**
   * The loss at each step of a sketch's training.
   *
   * @throws InvalidInputException if the sketch's values were not learned, so that it has no curve
   */
  public static Plot trainingCurve(LearnedSketch sketch) {
    return SketchPlots.trainingCurve(sketch)
        .map(Plot::new)
        .orElseThrow(
            () -> new InvalidInputException("this sketch has no training curve: it took no steps"));
  }

  /**
   * The contraction on the validation problems as a sketch's values descended, and the step that
   * was kept.
   *
   * @throws InvalidInputException if the sketch took no steps or had no validation problems
   */
  public static Plot validationCurve(LearnedSketch sketch) {
    return SketchPlots.validationCurve(sketch)
        .map(Plot::new)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "this sketch has no validation curve: it took no steps, or no problems were held out"));
  }

  /**
   * How often each row was heavy in a sketch's training problems.
   *
   * @throws InvalidInputException if the sketch does not record it
   */
  public static Plot heavyRows(LearnedSketch sketch) {
    return SketchPlots.heavyRows(sketch)
        .map(Plot::new)
        .orElseThrow(() -> new InvalidInputException("this sketch does not record its heavy rows"));
  }

  /** The held-out loss of each penalty that a cross-validation tried, and its choice. */
  public static Plot heldOutLoss(CrossValidation search) {
    return new Plot(PathCharts.heldOutLoss(search, "penalty"));
  }

  /** The least held-out loss at each width of a kernel search, with each penalty's in grey. */
  public static Plot lossByWidth(KernelTuner.Result search) {
    return new Plot(new KernelCharts(search, "penalty").byWidth());
  }

  /**
   * The coefficients along a cross-validation's path, under their columns' names if any are given.
   */
  public static Plot coefficientPaths(CrossValidation search, List<String> columnNames) {
    int columns = search.solution().coefficients().numRows;
    if (!columnNames.isEmpty() && columnNames.size() != columns) {
      throw new InvalidInputException(
          "there are " + columnNames.size() + " names for " + columns + " columns");
    }
    return new Plot(PathCharts.coefficients(search, "penalty", columnNames));
  }

  /** What the chart shows. */
  public String title() {
    return chart.title();
  }

  /** Draws the chart, 720 by 440 pixels. */
  public BufferedImage image() {
    return chart.image();
  }

  /** Writes the chart as a PNG file of twice the size of {@link #image()}, atomically. */
  public void save(Path file) {
    ReportFiles.write(file, chart.png());
  }

  @Override
  public String toString() {
    return "Plot[" + title() + "]";
  }
}
