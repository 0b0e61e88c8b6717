package io.github.hessketch.training.internal;

import io.github.hessketch.training.Method;
import io.github.hessketch.training.Optimizer;
import java.util.Objects;

/**
 * All that decides how one round is learned.
 *
 * @param steps the length of the learning rate's schedule
 * @param stopStep the step at which descent stops
 */
public record Recipe(
    Method method,
    double heavyShare,
    Optimizer optimizer,
    double learningRate,
    int batchSize,
    int steps,
    int stopStep) {
  // The paper's settings.
  public static final double HEAVY_SHARE = 0.3;
  static final int BATCH_SIZE = 20;
  public static final int STEPS = 1000;

  /** Returns the user's settings, with the defaults in place of those not given. */
  public static Recipe of(Method method, TrainingOptions settings) {
    Optimizer optimizer =
        Objects.requireNonNullElse(settings.learning().optimizer(), Optimizer.ADAM);
    int steps = Objects.requireNonNullElse(settings.learning().steps(), STEPS);
    return new Recipe(
        method,
        Objects.requireNonNullElse(settings.learning().heavyShare(), HEAVY_SHARE),
        optimizer,
        Objects.requireNonNullElse(settings.learning().learningRate(), defaultRate(optimizer)),
        Objects.requireNonNullElse(settings.learning().batchSize(), BATCH_SIZE),
        steps,
        steps);
  }

  public static double defaultRate(Optimizer optimizer) {
    return optimizer == Optimizer.SGD ? 0.1 : 0.02;
  }

  public Recipe withMethod(Method other, double share) {
    return new Recipe(other, share, optimizer, learningRate, batchSize, steps, stopStep);
  }

  public Recipe withOptimizer(Optimizer other) {
    return new Recipe(method, heavyShare, other, defaultRate(other), batchSize, steps, stopStep);
  }

  public Recipe withLength(int otherBatchSize, int otherSteps) {
    return new Recipe(
        method, heavyShare, optimizer, learningRate, otherBatchSize, otherSteps, otherSteps);
  }

  public Recipe stoppedAt(int step) {
    return new Recipe(method, heavyShare, optimizer, learningRate, batchSize, steps, step);
  }

  public boolean takesSteps() {
    return Methods.learnsValues(method) && stopStep > 0;
  }

  public boolean isCountSketch() {
    return method == Method.VALUES && stopStep == 0;
  }

  public SketchObjective objective() {
    return method == Method.PLACED_VALUES ? SketchObjective.SPECTRUM : SketchObjective.EMBEDDING;
  }

  /**
   * Returns the chance that a row's sign is flipped for one step. Errors can be made to cancel on
   * the training problems alone; a few flips undo that, so the values learn what carries over. The
   * paper's loss under SGD stays as the paper has it.
   */
  public double flipChance() {
    return objective() == SketchObjective.EMBEDDING && optimizer == Optimizer.SGD ? 0 : 0.1;
  }

  /** Returns the learning rate of an update, counted from 1. */
  public double rateAt(int update) {
    return optimizer == Optimizer.SGD
        ? learningRate
        : learningRate * (1 + Math.cos(Math.PI * (update - 1) / steps)) / 2;
  }

  @Override
  public String toString() {
    String share =
        Methods.isolatesHeavyRows(method) ? " " + Math.round(100 * heavyShare) + "%" : "";
    String descent = takesSteps() ? ", " + optimizer + " " + learningRate : "";
    String stop =
        Methods.learnsValues(method) && stopStep < steps ? ", stopped at step " + stopStep : "";
    return method + share + descent + stop;
  }
}
