package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.option.ModelOptions.Term;
import io.github.hessketch.data.RegressionData;
import io.github.hessketch.inference.CrossValidation;
import io.github.hessketch.inference.PenaltyTuner;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.internal.terms.TermKind;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Cross-validation in {@code solve}. */
public final class TuningOptions {
  public static final String HEADING =
      "%nCross-validation, for --l1-penalty, --ridge or --kernel-width auto:%n";

  @Option(
      names = "--folds",
      paramLabel = "K",
      description = "The number of folds (default 5). It also chooses among a path's penalties.")
  @Nullable Integer folds;

  @Option(
      names = "--holdout",
      paramLabel = "SHARE",
      description = "Hold out this share of the rows once, such as 0.2, in place of K folds.")
  @Nullable Double holdout;

  @Option(
      names = "--fold-column",
      paramLabel = "COLUMN",
      description =
          "Hold out rows with the same value in this column together. It is no predictor.")
  @Nullable String foldColumn;

  @Option(
      names = "--one-standard-error",
      description = "Choose the strongest penalty within one standard error of the best.")
  boolean oneStandardError;

  /** Returns the first of these options that was typed, if one was. */
  public Optional<String> given() {
    return Stream.of(
            folds == null ? "" : "--folds",
            holdout == null ? "" : "--holdout",
            foldColumn == null ? "" : "--fold-column",
            oneStandardError ? "--one-standard-error" : "")
        .filter(option -> !option.isEmpty())
        .findFirst();
  }

  /** Returns the column whose values group the rows, if one was named. */
  public Optional<String> foldColumn() {
    return Optional.ofNullable(foldColumn);
  }

  /** Returns whether the strongest penalty within one standard error is to be chosen. */
  public boolean oneStandardError() {
    return oneStandardError;
  }

  /** Refuses values that make no split. */
  public void check() {
    if (folds != null && holdout != null) {
      throw new InvalidInputException("--folds and --holdout cannot be combined; give one");
    }
    if (folds != null && folds < 2) {
      throw new InvalidInputException("--folds must be at least 2, not " + folds);
    }
    if (holdout != null && !(holdout > 0 && holdout < 1)) {
      throw new InvalidInputException(
          "--holdout must be a share between 0 and 1, such as 0.2, not " + holdout);
    }
  }

  /** Returns the penalty that is to be chosen, if there is one. */
  public Optional<Term> chosen(ModelOptions model) {
    Optional<Term> path = model.path().filter(term -> !term.kind().isRadius());
    if (given().isPresent() && path.isEmpty()) {
      throw new InvalidInputException(
          given().get()
              + " does not apply unless --l1-penalty or --ridge is auto or has several values");
    }
    check();
    return path.filter(term -> given().isPresent() || term.values().isEmpty());
  }

  /** The same where a kernel's width is chosen, so that every path is one to choose from. */
  public Optional<Term> chosenBesideWidth(ModelOptions model) {
    Optional<Term> path = model.path();
    if (path.isPresent() && path.get().kind().isRadius()) {
      throw new InvalidInputException(
          path.get().kind().option()
              + " takes one value while --kernel-width is auto or has several");
    }
    if (path.isEmpty() && oneStandardError) {
      throw new InvalidInputException(
          "--one-standard-error does not apply to --kernel-width, only to the choice of a penalty");
    }
    check();
    return path;
  }

  /** Starts a tuner that splits these rows as the options say. */
  public PenaltyTuner.Builder builder(RegressionData data, Solver solver) {
    PenaltyTuner.Builder builder = PenaltyTuner.builder().solver(solver);
    Optional.ofNullable(folds).ifPresent(builder::folds);
    Optional.ofNullable(holdout).ifPresent(builder::holdout);
    data.groups().ifPresent(builder::groups);
    return oneStandardError ? builder.oneStandardError() : builder;
  }

  /** Chooses a penalty, for a problem that has its other terms. */
  public static CrossValidation choose(Term term, Problem problem, PenaltyTuner.Builder builder) {
    PenaltyTuner tuner =
        builder.penalties(term.values().stream().mapToDouble(value -> value).toArray()).build();
    return term.kind() == TermKind.RIDGE
        ? tuner.chooseRidge(problem)
        : tuner.chooseL1Penalty(problem);
  }
}
