package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.option.ModelOptions.Term;
import io.github.hessketch.inference.CrossValidation;
import io.github.hessketch.inference.PenaltyTuner;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Cross-validation in {@code solve}. */
public final class TuningOptions {
  public static final String HEADING =
      "%nCross-validation, for --l1-penalty auto or --ridge auto:%n";

  @Option(
      names = "--folds",
      paramLabel = "K",
      description = "The number of folds (default 5). It also chooses among a path's penalties.")
  @Nullable Integer folds;

  /** Returns the penalty that is to be chosen, if there is one. */
  public Optional<Term> chosen(ModelOptions model) {
    Optional<Term> path = model.path().filter(term -> !term.isRadius());
    if (folds != null && path.isEmpty()) {
      throw new InvalidInputException(
          "--folds does not apply unless --l1-penalty or --ridge is auto or has several values");
    }
    if (folds != null && folds < 2) {
      throw new InvalidInputException("--folds must be at least 2, not " + folds);
    }
    return path.filter(term -> folds != null || term.values().isEmpty());
  }

  /** Chooses that penalty, for a problem that has its other terms. */
  public CrossValidation choose(
      Term term, Problem problem, Solver solver, DoubleConsumer listener) {
    PenaltyTuner.Builder builder =
        PenaltyTuner.builder()
            .solver(solver)
            .penalties(term.values().stream().mapToDouble(value -> value).toArray())
            .listener(listener);
    Optional.ofNullable(folds).ifPresent(builder::folds);
    return term.name().equals("ridge")
        ? builder.build().chooseRidge(problem)
        : builder.build().chooseL1Penalty(problem);
  }
}
