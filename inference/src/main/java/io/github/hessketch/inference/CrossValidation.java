package io.github.hessketch.inference;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The penalty that a {@link PenaltyTuner} chose, the fit with it, and the evidence. It is
 * immutable.
 */
public final class CrossValidation {
  private final int folds;
  private final double[] penalties;
  private final double[] losses;
  private final double[] standardErrors;
  private final int chosen;
  private final DMatrixRMaj path;
  private final double @Nullable [] deviations;
  private final Solution solution;
  private final List<String> warnings;

  CrossValidation(
      int folds,
      double[] penalties,
      double[] losses,
      double[] standardErrors,
      int chosen,
      DMatrixRMaj path,
      double @Nullable [] deviations,
      Solution solution,
      List<String> warnings) {
    this.folds = folds;
    this.penalties = penalties;
    this.losses = losses;
    this.standardErrors = standardErrors;
    this.chosen = chosen;
    this.path = path;
    this.deviations = deviations;
    this.solution = solution;
    this.warnings = List.copyOf(warnings);
  }

  /**
   * Returns the chosen penalty, as it applies to all rows. It is the one of least held-out loss,
   * unless the tuner has the {@linkplain PenaltyTuner.Builder#oneStandardError one-standard-error
   * rule}.
   */
  public double penalty() {
    return penalties[chosen];
  }

  /** Returns the held-out loss of that penalty. */
  public double loss() {
    return losses[chosen];
  }

  /** Returns an ordinary solve on all rows with that penalty. Check its status. */
  public Solution solution() {
    return solution;
  }

  /** Returns the number of folds that were held out, which is 1 for a holdout. */
  public int folds() {
    return folds;
  }

  /** Returns the penalties that were tried, falling. */
  public double[] penalties() {
    return penalties.clone();
  }

  /** Returns each penalty's held-out loss, as a weighted mean over the rows. */
  public double[] losses() {
    return losses.clone();
  }

  /**
   * Returns the standard error of each of those losses, from the spread of the folds or of a
   * holdout's rows.
   */
  public double[] standardErrors() {
    return standardErrors.clone();
  }

  /** Returns a row for each penalty: the mean of the folds' x, or of their X row by row. */
  public DMatrixRMaj coefficientPath() {
    return path.copy();
  }

  /** Returns each column's standard deviation, if the problem was {@link Problem#standardized}. */
  public Optional<double[]> deviations() {
    return Optional.ofNullable(deviations).map(double[]::clone);
  }

  /** Returns what bears on the choice. The solution has warnings of its own. */
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public String toString() {
    String choice =
        String.format(
            Locale.ROOT,
            "penalty %.4g, chosen from %d, with a held-out loss of %.6g\n",
            penalty(),
            penalties.length,
            loss());
    return choice + solution + (warnings.isEmpty() ? "" : "\n" + String.join("\n", warnings));
  }
}
