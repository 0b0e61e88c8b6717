package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.linalg.InvalidInputException;
import picocli.CommandLine.Option;

/** The options that name a loss. */
public final class LossOptions {
  public static final String HEADING = "%nLoss:%n";

  enum LossName {
    SQUARED,
    HUBER,
    LOGISTIC,
    POISSON,
    GAMMA
  }

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      description =
          "squared (default), huber, logistic (two labels, or proportions), poisson or gamma.")
  LossName name = LossName.SQUARED;

  @Option(
      names = "--huber-delta",
      paramLabel = "D",
      description = "The residual, in b's units, past which the Huber loss is linear (default 1).")
  double delta = 1;

  /** Returns the loss, and refuses a delta that it does not have. */
  public RowLoss build(Subcommand command) {
    if (name != LossName.HUBER) {
      command.refuse("--huber-delta", "without --loss huber");
      return Loss.valueOf(name.name());
    }
    if (!(delta > 0 && Double.isFinite(delta))) {
      throw new InvalidInputException(
          "--huber-delta must be a finite number above 0, not " + delta);
    }
    return RowLoss.huber(delta);
  }
}
