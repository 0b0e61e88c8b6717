package io.github.hessketch.training;

import java.util.Objects;

/**
 * All that decides how one round is learned.
 *
 * @param steps the length of the learning rate's schedule
 * @param stopStep the step at which descent stops
 */
record Recipe(
    Method method,
    double heavyShare,
    Optimizer optimizer,
    double learningRate,
    int batchSize,
    int steps,
    int stopStep) {
  // The paper's settings.
  static final double HEAVY_SHARE = 0.3;
  static final int BATCH_SIZE = 20;
  static final int STEPS = 1000;

  /** Returns the user's settings, with the defaults in place of those not given. */
  static Recipe of(Method method, Settings settings) {
    Optimizer optimizer = Objects.requireNonNullElse(settings.optimizer(), Optimizer.ADAM);
    int steps = Objects.requireNonNullElse(settings.steps(), STEPS);
    return new Recipe(
        method,
        Objects.requireNonNullElse(settings.heavyShare(), HEAVY_SHARE),
        optimizer,
        Objects.requireNonNullElse(settings.learningRate(), optimizer.defaultRate),
        Objects.requireNonNullElse(settings.batchSize(), BATCH_SIZE),
        steps,
        steps);
  }

  Recipe withMethod(Method other, double share) {
    return new Recipe(other, share, optimizer, learningRate, batchSize, steps, stopStep);
  }

  Recipe withOptimizer(Optimizer other) {
    return new Recipe(method, heavyShare, other, other.defaultRate, batchSize, steps, stopStep);
  }

  Recipe withLength(int otherBatchSize, int otherSteps) {
    return new Recipe(
        method, heavyShare, optimizer, learningRate, otherBatchSize, otherSteps, otherSteps);
  }

  Recipe stoppedAt(int step) {
    return new Recipe(method, heavyShare, optimizer, learningRate, batchSize, steps, step);
  }

  boolean takesSteps() {
    return method.learnsValues() && stopStep > 0;
  }

  boolean isCountSketch() {
    return method == Method.VALUES && stopStep == 0;
  }

  Objective objective() {
    return method == Method.PLACED_VALUES ? Objective.SPECTRUM : Objective.EMBEDDING;
  }

  /**
   * Returns the chance that a row's sign is flipped for one step. Errors can be made to cancel on
   * the training problems alone; a few flips undo that, so the values learn what carries over. The
   * paper's loss under SGD stays as the paper has it.
   */
  double flipChance() {
    return objective() == Objective.EMBEDDING && optimizer == Optimizer.SGD ? 0 : 0.1;
  }

  /** Returns the learning rate of an update, counted from 1. */
  double rateAt(int update) {
    return optimizer == Optimizer.SGD
        ? learningRate
        : learningRate * (1 + Math.cos(Math.PI * (update - 1) / steps)) / 2;
  }

  @Override
  public String toString() {
    String share = method.isolatesHeavyRows() ? " " + Math.round(100 * heavyShare) + "%" : "";
    String descent = takesSteps() ? ", " + optimizer + " " + learningRate : "";
    String stop = method.learnsValues() && stopStep < steps ? ", stopped at step " + stopStep : "";
    return method + share + descent + stop;
  }
}
