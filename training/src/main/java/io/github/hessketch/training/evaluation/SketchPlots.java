package io.github.hessketch.training.evaluation;

import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.evaluation.Plot.Kind;
import io.github.hessketch.training.evaluation.Plot.Series;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The charts of what a sketch file records about its training. */
final class SketchPlots {
  private static final int MOST_BARS = 2000;
  private static final int SMOOTHING_STEPS = 25;

  private SketchPlots() {}

  static Optional<Plot> trainingCurve(LearnedSketch sketch) {
    String steps = sketch.rounds() > 1 ? "step, one round after another" : "step";
    return diagnostic(sketch, "training_loss")
        .map(
            loss ->
                new Plot(
                    Kind.CURVE,
                    "Training curve",
                    steps,
                    "loss",
                    List.of(
                        Series.counted("each batch", 1, loss),
                        Series.counted("running median", 1, runningMedian(loss)))));
  }

  static Optional<Plot> heavyRows(LearnedSketch sketch) {
    return diagnostic(sketch, "heavy_frequency")
        .map(
            shares ->
                new Plot(
                    Kind.PERCENTAGES,
                    "How often each row is heavy",
                    "row",
                    "% of training problems",
                    List.of(peaks(shares))));
  }

  private static Optional<double[]> diagnostic(LearnedSketch sketch, String name) {
    return Optional.ofNullable(sketch.diagnostics().get(name)).filter(values -> values.length > 0);
  }

  private static double[] runningMedian(double[] values) {
    double[] medians = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      int from = Math.max(0, i - SMOOTHING_STEPS / 2);
      int to = Math.min(values.length, i + SMOOTHING_STEPS / 2 + 1);
      medians[i] = Spread.of(Arrays.copyOfRange(values, from, to)).median();
    }
    return medians;
  }

  /** Rows that would share a pixel are drawn as the tallest of them. */
  private static Series peaks(double[] shares) {
    int stride = (shares.length + MOST_BARS - 1) / MOST_BARS;
    double[] rows = new double[(shares.length + stride - 1) / stride];
    double[] percentages = new double[rows.length];
    Arrays.setAll(rows, bar -> 1.0 + (double) bar * stride);
    for (int i = 0; i < shares.length; i++) {
      percentages[i / stride] = Math.max(percentages[i / stride], 100 * shares[i]);
    }
    return new Series("heavy", rows, percentages);
  }
}
