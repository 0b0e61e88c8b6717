package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.validation.HeldOutCurve;
import java.util.List;
import java.util.Locale;
import org.ejml.data.DMatrixRMaj;

/**
 * The penalty that a {@link PenaltyTuner} chose, the fit with it, and the evidence. It is
 * immutable.
 */
public final class CrossValidation {
  private final double[] penalties;
  private final HeldOutCurve curve;
  private final DMatrixRMaj path;
  private final Solution solution;
  private final List<String> warnings;

  CrossValidation(
      double[] penalties,
      HeldOutCurve curve,
      DMatrixRMaj path,
      Solution solution,
      List<String> warnings) {
    this.penalties = penalties;
    this.curve = curve;
    this.path = path;
    this.solution = solution;
    this.warnings = List.copyOf(warnings);
  }

  /** Returns the penalty of least held-out loss, as it applies to all rows. */
  public double penalty() {
    return penalties[curve.best()];
  }

  /** Returns an ordinary solve on all rows with that penalty. Check its status. */
  public Solution solution() {
    return solution;
  }

  /** Returns the number of folds. */
  public int folds() {
    return curve.folds();
  }

  /** Returns the penalties that were tried, falling. */
  public double[] penalties() {
    return penalties.clone();
  }

  /** Returns each penalty's held-out loss, as a weighted mean over the rows. */
  public double[] losses() {
    return curve.means();
  }

  /** Returns the standard error of each of those losses, from the spread of the folds. */
  public double[] standardErrors() {
    return curve.standardErrors();
  }

  /** Returns a row for each penalty: the mean of the folds' x, or of their X row by row. */
  public DMatrixRMaj coefficientPath() {
    return path.copy();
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
            "penalty %.4g, the best of %d, with a held-out loss of %.6g\n",
            penalty(),
            penalties.length,
            losses()[curve.best()]);
    return choice + solution + (warnings.isEmpty() ? "" : "\n" + String.join("\n", warnings));
  }
}
