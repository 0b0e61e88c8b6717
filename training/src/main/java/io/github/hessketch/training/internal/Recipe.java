package io.github.hessketch.training.internal;

import io.github.hessketch.training.Method;
import io.github.hessketch.training.Optimizer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that decides how one round is learned.
 *
 * @param givenRate the learning rate, or null for the default
 */
public record Recipe(
    Method method,
    int sketchRows,
    double heavyShare,
    Optimizer optimizer,
    @Nullable Double givenRate,
    Length length) {
  // The paper's settings.
  public static final double HEAVY_SHARE = 0.3;
  public static final int BATCH_SIZE = 20;
  public static final int STEPS = 1000;

  /**
   * How long a descent is.
   *
   * @param steps the length of the learning rate's schedule
   * @param stopStep the step at which descent stops
   */
  public record Length(int batchSize, int steps, int stopStep) {}

  /** Returns the user's settings, with the defaults in place of those not given. */
  public static Recipe of(Method method, int sketchRows, TrainingOptions.Learning given) {
    Optimizer optimizer = Objects.requireNonNullElse(given.optimizer(), Optimizer.ADAM);
    int steps = Objects.requireNonNullElse(given.steps(), STEPS);
    return new Recipe(
        method,
        sketchRows,
        Objects.requireNonNullElse(given.heavyShare(), HEAVY_SHARE),
        optimizer,
        given.learningRate(),
        new Length(Objects.requireNonNullElse(given.batchSize(), BATCH_SIZE), steps, steps));
  }

  /**
   * The factors of clustered values have far to go. After 400 steps on Fourier features of a real
   * table, rates of 0.02, 0.05 and 0.1 gave contractions of 0.123, 0.082 and 0.073.
   */
  public double learningRate() {
    return Objects.requireNonNullElse(
        givenRate, optimizer == Optimizer.SGD || clusters() ? 0.1 : 0.02);
  }

  /**
   * Returns the recipe for clustered values that are trained already, which the full rate would
   * undo.
   */
  public Recipe gentler() {
    return givenRate == null && clusters() ? withOptimizer(optimizer, learningRate() / 5) : this;
  }

  public Recipe withMethod(Method other, double share) {
    return new Recipe(other, sketchRows, share, optimizer, givenRate, length);
  }

  public Recipe withOptimizer(Optimizer other, @Nullable Double rate) {
    return new Recipe(method, sketchRows, heavyShare, other, rate, length);
  }

  public Recipe withLength(int batchSize, int steps) {
    return with(new Length(batchSize, steps, steps));
  }

  public Recipe stoppedAt(int step) {
    return with(new Length(batchSize(), steps(), step));
  }

  private Recipe with(Length other) {
    return new Recipe(method, sketchRows, heavyShare, optimizer, givenRate, other);
  }

  public int batchSize() {
    return length.batchSize();
  }

  public int steps() {
    return length.steps();
  }

  public int stopStep() {
    return length.stopStep();
  }

  public Methods.Positions positions() {
    return Methods.positions(method);
  }

  public boolean clusters() {
    return positions() == Methods.Positions.CLUSTERED;
  }

  public boolean takesSteps() {
    return Methods.learnsValues(method) && stopStep() > 0;
  }

  public boolean isCountSketch() {
    return method == Method.VALUES && stopStep() == 0;
  }

  /**
   * Returns the chance that a row's sign is flipped for one step. Errors can be made to cancel on
   * the training problems alone; a few flips undo that, so the values learn what carries over. The
   * paper's methods under SGD stay as the paper has them, and a cluster's rows must keep one sign.
   */
  public double flipChance() {
    return (positions().fromThePaper() && optimizer == Optimizer.SGD) || clusters() ? 0 : 0.1;
  }

  /** Returns the learning rate once this share of the schedule is done. */
  public double rateAfter(double share) {
    return optimizer == Optimizer.SGD
        ? learningRate()
        : learningRate() * (1 + Math.cos(Math.PI * share)) / 2;
  }

  @Override
  public String toString() {
    String share = positions().isolateHeavyRows() ? " " + Math.round(100 * heavyShare) + "%" : "";
    String descent = takesSteps() ? ", " + optimizer + " " + learningRate() : "";
    boolean early = Methods.learnsValues(method) && stopStep() < steps();
    return method + share + descent + (early ? ", stopped at step " + stopStep() : "");
  }
}
