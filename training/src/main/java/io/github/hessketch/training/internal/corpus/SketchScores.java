package io.github.hessketch.training.internal.corpus;

import io.github.hessketch.models.SketchQuality;
import io.github.hessketch.training.internal.DraftSketch;
import java.util.Arrays;
import java.util.List;

/** How well one sketch embeds each of some problems. */
public final class SketchScores {
  /** Contractions below this are rounding, and equally good. */
  private static final double EXACT = 1e-6;

  /** The natural logarithm of the gain that a solve asks for by default, 1e10. */
  private static final double GAIN = 23;

  private final double[] contractions;
  private final double[] losses;
  private final double score;

  public SketchScores(DraftSketch round, List<SketchQuality> qualities) {
    contractions = qualities.stream().mapToDouble(SketchQuality::contraction).toArray();
    losses = qualities.stream().mapToDouble(SketchQuality::loss).toArray();
    double norm = round.norm();
    score =
        qualities.stream().mapToDouble(one -> logGainOfAPass(one, norm)).average().orElseThrow();
  }

  /** A solve bounds its error through |S|, and needs further passes for what that overstates. */
  private static double logGainOfAPass(SketchQuality quality, double norm) {
    double overstated = Math.log(Math.max(1, norm / Math.max(quality.largest(), EXACT)));
    return log(quality.contraction()) * GAIN / (GAIN + overstated);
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

  /**
   * Returns the mean of log(contraction), a little nearer to 0 where S has a long row. It is
   * inversely proportional to a solve's passes, and it decides, being steadier than a median.
   */
  public double score() {
    return score;
  }

  /**
   * Returns the geometric mean of the contractions, which unlike the median feels a few bad ones.
   */
  public double typical() {
    return Math.exp(meanLog());
  }

  private double meanLog() {
    return Arrays.stream(contractions).map(SketchScores::log).average().orElseThrow();
  }

  /** Returns whether contraction is a tenth below the other's, by two standard errors. */
  public boolean clearlyBeats(SketchScores other) {
    double gain = other.meanLog() - meanLog();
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
