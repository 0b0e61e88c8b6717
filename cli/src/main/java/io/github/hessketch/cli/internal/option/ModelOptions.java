package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import picocli.CommandLine.Option;

/** The loss, constraint and penalties. Several values for one of them make a path. */
public final class ModelOptions {
  public static final String HEADING = "%nModel:%n";

  /** An option that takes numbers, and what one of them does to a problem. */
  public record Term(
      String name, List<Double> values, BiFunction<Problem, Double, Problem> effect) {}

  @Option(
      names = "--loss",
      paramLabel = "NAME",
      description = "squared (default), logistic (labels -1/1 or 0/1) or poisson.")
  public Loss loss = Loss.SQUARED;

  @Option(
      names = "--l1-radius",
      paramLabel = "R",
      split = ",",
      hideParamSyntax = true,
      description = "Keep the l1 norm of x at most R (LASSO).")
  List<Double> l1Radii = new ArrayList<>();

  @Option(
      names = "--nuclear-radius",
      paramLabel = "R",
      split = ",",
      hideParamSyntax = true,
      description = "Keep the nuclear norm of a matrix X at most R.")
  List<Double> nuclearRadii = new ArrayList<>();

  @Option(
      names = "--l1-penalty",
      paramLabel = "L",
      split = ",",
      hideParamSyntax = true,
      description = "Add L times the l1 norm of x; with --ridge, the elastic net.")
  List<Double> l1Penalties = new ArrayList<>();

  @Option(
      names = "--nonnegative",
      description = "Keep every coefficient at 0 or above; also with the l1 options.")
  boolean nonnegative;

  @Option(
      names = "--ridge",
      paramLabel = "L",
      split = ",",
      hideParamSyntax = true,
      description = "Add L/2 times the squared norm of x.")
  List<Double> ridges = new ArrayList<>();

  /** Refuses values and combinations that make no model, by the options' names. */
  public void check(Subcommand command) {
    for (String option : List.of("--l1-radius", "--nuclear-radius", "--l1-penalty", "--ridge")) {
      if (command.given(option)
          && terms().stream().noneMatch(term -> option.endsWith(term.name()))) {
        throw new InvalidInputException(option + " needs a number");
      }
    }
    List<String> exclusive = new ArrayList<>();
    for (Term term : terms()) {
      for (double value : term.values()) {
        if (!(value >= 0 && Double.isFinite(value))) {
          throw new InvalidInputException(
              "--" + term.name() + " must be a finite number, 0 or more, not " + value);
        }
      }
      if (!term.name().equals("ridge")) {
        exclusive.add("--" + term.name());
      }
    }
    if (nonnegative && !nuclearRadii.isEmpty()) {
      exclusive.add("--nonnegative");
    }
    if (exclusive.size() > 1) {
      throw new InvalidInputException(String.join(" and ", exclusive) + " cannot be combined");
    }
    if (terms().stream().filter(term -> term.values().size() > 1).count() > 1) {
      throw new InvalidInputException(
          exclusive.get(0) + " and --ridge both have several values, but a path varies only one");
    }
  }

  /** The option that has several values, if one has. */
  public Optional<Term> path() {
    return terms().stream().filter(term -> term.values().size() > 1).findFirst();
  }

  /** The problem at each step of the path; just one if there is no path. */
  public List<Problem> applyTo(Problem plain) {
    List<Problem> problems = new ArrayList<>();
    int steps = path().map(term -> term.values().size()).orElse(1);
    for (int step = 0; step < steps; step++) {
      Problem problem = nonnegative ? plain.nonnegative() : plain;
      for (Term term : terms()) {
        problem = term.effect().apply(problem, term.values().get(step % term.values().size()));
      }
      problems.add(problem);
    }
    return problems;
  }

  private List<Term> terms() {
    List<Term> terms = new ArrayList<>();
    if (!l1Radii.isEmpty()) {
      terms.add(new Term("l1-radius", l1Radii, Problem::inL1Ball));
    }
    if (!nuclearRadii.isEmpty()) {
      terms.add(new Term("nuclear-radius", nuclearRadii, Problem::inNuclearBall));
    }
    if (!l1Penalties.isEmpty()) {
      terms.add(new Term("l1-penalty", l1Penalties, Problem::withL1Penalty));
    }
    if (!ridges.isEmpty()) {
      terms.add(new Term("ridge", ridges, Problem::withRidge));
    }
    return terms;
  }
}
