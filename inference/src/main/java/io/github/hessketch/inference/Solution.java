package io.github.hessketch.inference;

import io.github.hessketch.inference.internal.Coefficients;
import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixRMaj;

/** The result of a solve. Check {@link #status} before using it. It is immutable. */
public final class Solution {
  /** What is known about the coefficients; NaN where nothing is. */
  record Quality(
      Status status, double objective, double gap, double error, int rank, List<Double> ray) {
    Quality(Status status, double objective, double gap, double error, int rank) {
      this(status, objective, gap, error, rank, List.of());
    }
  }

  private final Coefficients coefficients;
  private final RowLoss loss;
  private final boolean hasOffsets;
  private final Quality quality;
  private final String sketch;
  private final SolveLog progress;

  Solution(
      Coefficients coefficients,
      RowLoss loss,
      boolean hasOffsets,
      Quality quality,
      String sketch,
      SolveLog progress) {
    this.coefficients = coefficients;
    this.loss = loss;
    this.hasOffsets = hasOffsets;
    this.quality = quality;
    this.sketch = sketch;
    this.progress = progress;
  }

  Coefficients fit() {
    return coefficients;
  }

  RowLoss loss() {
    return loss;
  }

  boolean hasOffsets() {
    return hasOffsets;
  }

  /** Refuses to predict without offsets from a fit that had them. */
  static void requireNoOffsets(boolean hasOffsets) {
    if (hasOffsets) {
      throw new InvalidInputException(
          "the model was fitted with offsets, so it needs them too; pass them to FittedModel.predictAll(a, offsets)");
    }
  }

  /** Returns how the solve ended. */
  public Status status() {
    return quality.status;
  }

  /** Returns x, for a problem with one output. */
  public double[] x() {
    return coefficients.vector();
  }

  /** Returns X, of shape d x k. */
  public DMatrixRMaj coefficients() {
    return coefficients.matrix();
  }

  /** Returns one intercept for each output, or none if the problem has none. */
  public double[] intercepts() {
    return coefficients.intercepts();
  }

  /**
   * Returns the summed loss plus the penalties; NaN if the solve was stopped before its first
   * iterate.
   */
  public double objective() {
    return quality.objective;
  }

  /**
   * Returns a bound on how far the objective is above its minimum, under a bounded set or an l1
   * penalty.
   */
  public OptionalDouble gap() {
    return Double.isFinite(quality.gap) ? OptionalDouble.of(quality.gap) : OptionalDouble.empty();
  }

  /**
   * Returns the estimated error ‖A(x − x*)‖ / ‖b‖, or under a log link the root mean square error
   * of the linear predictions. If the solve has not converged it is the last estimate, which may be
   * infinite or NaN.
   */
  public double estimatedError() {
    return quality.error;
  }

  /**
   * Returns, if the problem is {@link Status#SEPARABLE}, the columns whose coefficients can grow
   * together without limit while the loss falls. They are counted from 0. The list is empty if the
   * intercept alone does that, and for any other status.
   */
  public List<Integer> separatingColumns() {
    int columns = coefficients.slopes(0).length;
    int first = quality.ray.size() - columns;
    return IntStream.range(0, first < 0 ? 0 : columns)
        .filter(j -> quality.ray.get(first + j) != 0)
        .boxed()
        .toList();
  }

  /** Returns the proof of separation: a direction of the coefficients, after any intercept's. */
  List<Double> ray() {
    return quality.ray;
  }

  /**
   * Returns the numerical rank of A, centred if there is an intercept. A ridge makes it d. Where
   * the solver needed no factor of all columns, it is an upper bound.
   */
  public int rank() {
    return quality.rank;
  }

  /** Returns the number of iterations. */
  public int iterations() {
    return progress.iterations();
  }

  /** Returns the number of passes over A. */
  public int passes() {
    return progress.passes();
  }

  /** Returns the name of the sketch that was finally used, or "none" for a direct solve. */
  public String sketch() {
    return sketch;
  }

  /** Returns how well the solver's sketch served, if that is a learned one. It costs no pass. */
  public Optional<SketchHealth> sketchHealth() {
    return Optional.ofNullable(progress.health());
  }

  /**
   * Returns "vector" or "scalar". Vector kernels need {@code --add-modules jdk.incubator.vector}.
   */
  public String kernels() {
    return Kernels.get().name();
  }

  /** Returns the seconds spent in the phases "sketch", "factor" and "iterate". */
  public Map<String, Double> seconds() {
    return progress.seconds();
  }

  /** Returns what the user should be told, such as that a sketch was replaced. */
  public List<String> warnings() {
    return progress.warnings();
  }

  /**
   * Returns each row's expected target: the fit, the probability of label 1, or the Poisson rate.
   *
   * @throws InvalidInputException if the problem had offsets; {@link
   *     FittedModel#predictAll(LocalMatrix, double[])} takes those of the new rows
   */
  public double[] predict(LocalMatrix a) {
    requireNoOffsets(hasOffsets);
    coefficients.requireOneOutput();
    return coefficients.predict(a, 0, loss);
  }

  /** As {@link #predict(LocalMatrix)}. */
  public double[] predict(DMatrix a) {
    return predict(LocalMatrix.of(a));
  }

  /** As {@link #predict(LocalMatrix)}. */
  public double[] predict(double[][] a) {
    return predict(LocalMatrix.of(a));
  }

  /** As {@link #predict(LocalMatrix)} for all outputs, of shape n x k. */
  public DMatrixRMaj predictAll(LocalMatrix a) {
    requireNoOffsets(hasOffsets);
    double[][] byOutput = new double[coefficients.outputs()][];
    Arrays.setAll(byOutput, c -> coefficients.predict(a, c, loss));
    return new Coefficients(byOutput, new double[0]).matrix();
  }

  /** As {@link #predictAll(LocalMatrix)}. */
  public DMatrixRMaj predictAll(DMatrix a) {
    return predictAll(LocalMatrix.of(a));
  }

  /** As {@link #predictAll(LocalMatrix)}. */
  public DMatrixRMaj predictAll(double[][] a) {
    return predictAll(LocalMatrix.of(a));
  }

  @Override
  public String toString() {
    String summary =
        String.format(
            Locale.ROOT,
            "%s: sketch %s, iterations %d, passes %d, objective %.10g, rank %d",
            status(),
            sketch,
            iterations(),
            passes(),
            objective(),
            rank());
    return warnings().isEmpty() ? summary : summary + "\n" + String.join("\n", warnings());
  }
}
