package io.github.hessketch.training.internal;

import io.github.hessketch.training.Method;
import io.github.hessketch.training.Optimizer;
import java.util.Objects;

/** All that decides how one round is learned. */
public record Recipe(
    Method method,
    double heavyShare,
    Optimizer optimizer,
    double learningRate,
    boolean shared,
    Length length) {
  // The paper's settings.
  public static final double HEAVY_SHARE = 0.3;
  public static final int BATCH_SIZE = 20;
  public static final int STEPS = 1000;

  /** A few shared factors settle in this many steps, at this rate of Adam's. */
  private static final int SHARED_STEPS = 50;

  private static final double SHARED_RATE = 0.1;

  /**
   * How long a descent is.
   *
   * @param steps the length of the learning rate's schedule
   * @param stopStep the step at which descent stops
   */
  public record Length(int batchSize, int steps, int stopStep) {}

  /** Returns the user's settings, with the defaults in place of those not given. */
  public static Recipe of(Method method, TrainingOptions.Learning given) {
    Optimizer optimizer = Objects.requireNonNullElse(given.optimizer(), Optimizer.ADAM);
    int steps = Objects.requireNonNullElse(given.steps(), STEPS);
    return new Recipe(
        method,
        Objects.requireNonNullElse(given.heavyShare(), HEAVY_SHARE),
        optimizer,
        Objects.requireNonNullElse(given.learningRate(), defaultRate(optimizer)),
        false,
        new Length(Objects.requireNonNullElse(given.batchSize(), BATCH_SIZE), steps, steps));
  }

  public static double defaultRate(Optimizer optimizer) {
    return optimizer == Optimizer.SGD ? 0.1 : 0.02;
  }

  public Recipe withMethod(Method other, double share) {
    return new Recipe(other, share, optimizer, learningRate, shared, length);
  }

  public Recipe withOptimizer(Optimizer other) {
    return new Recipe(method, heavyShare, other, defaultRate(other), shared, length);
  }

  /** Returns the recipe in which rows of like leverage share their value's factor. */
  public Recipe withSharedValues() {
    return new Recipe(method, heavyShare, Optimizer.ADAM, SHARED_RATE, true, length)
        .withLength(batchSize(), Math.min(steps(), SHARED_STEPS));
  }

  public Recipe withLength(int batchSize, int steps) {
    return with(new Length(batchSize, steps, steps));
  }

  public Recipe stoppedAt(int step) {
    return with(new Length(batchSize(), steps(), step));
  }

  private Recipe with(Length other) {
    return new Recipe(method, heavyShare, optimizer, learningRate, shared, other);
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

  public boolean takesSteps() {
    return Methods.learnsValues(method) && stopStep() > 0;
  }

  public boolean isCountSketch() {
    return method == Method.VALUES && stopStep() == 0;
  }

  public SketchObjective objective() {
    return Methods.places(method) || Methods.clusters(method)
        ? SketchObjective.SPECTRUM
        : SketchObjective.EMBEDDING;
  }

  /**
   * Returns the chance that a row's sign is flipped for one step. Errors can be made to cancel on
   * the training problems alone; a few flips undo that, so the values learn what carries over. The
   * paper's loss under SGD stays as the paper has it, and a cluster's rows must keep one sign.
   */
  public double flipChance() {
    boolean paper = objective() == SketchObjective.EMBEDDING && optimizer == Optimizer.SGD;
    return paper || Methods.clusters(method) ? 0 : 0.1;
  }

  /** Returns the learning rate of a step, counted from 1. */
  public double rateAt(int step) {
    return optimizer == Optimizer.SGD
        ? learningRate
        : learningRate * (1 + Math.cos(Math.PI * (step - 1) / steps())) / 2;
  }

  @Override
  public String toString() {
    String share =
        Methods.isolatesHeavyRows(method) ? " " + Math.round(100 * heavyShare) + "%" : "";
    String descent =
        takesSteps() ? (shared ? ", shared" : "") + ", " + optimizer + " " + learningRate : "";
    boolean early = Methods.learnsValues(method) && stopStep() < steps();
    return method + share + descent + (early ? ", stopped at step " + stopStep() : "");
  }
}
