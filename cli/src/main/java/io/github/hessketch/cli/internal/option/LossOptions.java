package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.internal.loss.LossKind;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;

/** The options that name a loss. */
public final class LossOptions {
  public static final String HEADING = "%nLoss:%n";

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      description =
          "squared (default), huber, logistic (two labels, or proportions), poisson, gamma or"
              + " tweedie.")
  LossKind kind = LossKind.SQUARED;

  @Option(
      names = "--huber-delta",
      paramLabel = "D",
      description = "The residual, in b's units, past which the Huber loss is linear (default 1).")
  @Nullable Double delta;

  @Option(
      names = "--tweedie-power",
      paramLabel = "P",
      description = "The variance grows as the mean to this power, from 1 to 2 (default 1.5).")
  @Nullable Double power;

  /** Returns the loss, and refuses a parameter that it does not have. */
  public RowLoss build(Subcommand command) {
    for (LossKind other : EnumSet.complementOf(EnumSet.of(kind))) {
      other
          .parameter()
          .ifPresent(p -> command.refuse(p.option(), "without --loss " + other.word()));
    }
    ParseResult typed = command.parser().getParseResult();
    try {
      return kind.create(p -> typed.matchedOptionValue(p.option(), p.standard()));
    } catch (InvalidInputException fault) {
      throw new InvalidInputException(
          kind.parameter().orElseThrow().option() + ": " + fault.getMessage(), fault);
    }
  }
}
