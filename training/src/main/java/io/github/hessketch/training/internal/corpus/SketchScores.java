package io.github.hessketch.training.internal.corpus;

import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.internal.DraftSketch;
import java.util.Arrays;
import java.util.List;

/** How well one sketch embeds each of some problems. */
public final class SketchScores {
  /** Contractions below this are rounding, and equally good. */
  private static final double EXACT = 1e-6;

  private final double[] contractions;
  private final double[] losses;

  public SketchScores(DraftSketch round, List<WhitenedProblem> problems) {
    LearnedSketch sketch = round.toSketch();
    contractions = new double[problems.size()];
    losses = new double[problems.size()];
    for (int t = 0; t < contractions.length; t++) {
      double[] sigma = problems.get(t).singularValues(sketch);
      double smallest = sigma[sigma.length - 1];
      contractions[t] = smallest > 0 ? (sigma[0] - smallest) / (sigma[0] + smallest) : 1;
      losses[t] = Math.sqrt(Arrays.stream(sigma).map(s -> Math.pow(1 / (s * s) - 1, 2)).sum());
    }
  }

  public int size() {
    return contractions.length;
  }

  /** Returns the median contraction. */
  public double contraction() {
    return median(contractions);
  }

  /** Returns the median of the paper's loss. */
  public double loss() {
    return median(losses);
  }

  /** Returns the mean of log(contraction). It decides, being steadier than a median. */
  public double score() {
    return Arrays.stream(contractions).map(SketchScores::log).average().orElseThrow();
  }

  /** Returns whether contraction is a tenth below the other's, by two standard errors. */
  public boolean clearlyBeats(SketchScores other) {
    double gain = other.score() - score();
    double squares = 0;
    for (int t = 0; t < size(); t++) {
      squares += Math.pow(log(other.contractions[t]) - log(contractions[t]) - gain, 2);
    }
    double standardError = Math.sqrt(squares / size() / Math.max(1, size() - 1));
    return gain - 2 * standardError > -Math.log(0.9);
  }

  private static double log(double contraction) {
    return Math.log(Math.max(contraction, EXACT));
  }

  private static double median(double[] figures) {
    double[] sorted = Arrays.stream(figures).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
