package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The penalties and radii. Several values for one of them make a path. */
public final class ModelOptions {
  public static final String HEADING = "%nPenalties and radii:%n";

  /** An option that takes numbers, and what one of them does to a problem. "auto" has no values. */
  public record Term(
      String name, List<Double> values, BiFunction<Problem, Double, Problem> effect) {
    boolean isRadius() {
      return name.endsWith("radius");
    }

    /** Its name in JSON. */
    public String key() {
      return name.replace('-', '_');
    }
  }

  @Option(
      names = "--l1-radius",
      paramLabel = "R",
      split = ",",
      hideParamSyntax = true,
      description = "Keep the l1 norm of x at most R (LASSO).")
  @Nullable List<String> l1Radii;

  @Option(
      names = "--nuclear-radius",
      paramLabel = "R",
      split = ",",
      hideParamSyntax = true,
      description = "Keep the nuclear norm of a matrix X at most R.")
  @Nullable List<String> nuclearRadii;

  @Option(
      names = "--l1-penalty",
      paramLabel = "L",
      split = ",",
      hideParamSyntax = true,
      description = "Add L times the l1 norm of x; with --ridge, the elastic net.")
  @Nullable List<String> l1Penalties;

  @Option(
      names = "--ridge",
      paramLabel = "L",
      split = ",",
      hideParamSyntax = true,
      description = "Add L/2 times the squared norm of x.")
  @Nullable List<String> ridges;

  @Option(
      names = "--standardize",
      description = "Apply these to each coefficient times its column's standard deviation.")
  boolean standardize;

  /** Refuses values and combinations that make no model, by the options' names. */
  public void check(Subcommand command) {
    List<String> exclusive = new ArrayList<>();
    List<String> varied = new ArrayList<>();
    for (Term term : terms()) {
      if (!term.name().equals("ridge")) {
        exclusive.add("--" + term.name());
      }
      if (term.values().size() != 1) {
        varied.add("--" + term.name());
      }
    }
    if (nuclearRadii != null) {
      SetOptions.NAMES.stream().filter(command::given).forEach(exclusive::add);
    } else if (l1Radii != null && command.given("--simplex")) {
      exclusive.add("--simplex");
    }
    if (exclusive.size() > 1) {
      throw new InvalidInputException(String.join(" and ", exclusive) + " cannot be combined");
    }
    if (varied.size() > 1) {
      throw new InvalidInputException(
          String.join(" and ", varied)
              + " both have several values or auto, but a path varies only one");
    }
  }

  /** The option that has several values or "auto", if one has. */
  public Optional<Term> path() {
    return terms().stream().filter(term -> term.values().size() != 1).findFirst();
  }

  /** Whether a radius or a positive penalty keeps x finite at every step. */
  public boolean restrains() {
    return terms().stream().anyMatch(term -> term.isRadius() || !term.values().contains(0.0));
  }

  /** The problem with every term but the path's. */
  public Problem applyFixedTo(Problem plain) {
    Problem problem = standardize ? plain.standardized() : plain;
    for (Term term : terms()) {
      if (term.values().size() == 1) {
        problem = term.effect().apply(problem, term.values().get(0));
      }
    }
    return problem;
  }

  /** The problem at each step of the path; just one if there is no path. */
  public List<Problem> applyTo(Problem plain) {
    Problem fixed = applyFixedTo(plain);
    return path()
        .map(
            term -> term.values().stream().map(value -> term.effect().apply(fixed, value)).toList())
        .orElse(List.of(fixed));
  }

  private List<Term> terms() {
    List<Term> terms = new ArrayList<>();
    add(terms, "l1-radius", l1Radii, Problem::inL1Ball);
    add(terms, "nuclear-radius", nuclearRadii, Problem::inNuclearBall);
    add(terms, "l1-penalty", l1Penalties, Problem::withL1Penalty);
    add(terms, "ridge", ridges, Problem::withRidge);
    return terms;
  }

  private static void add(
      List<Term> terms,
      String name,
      @Nullable List<String> words,
      BiFunction<Problem, Double, Problem> effect) {
    if (words == null) {
      return;
    }
    if (words.isEmpty()) {
      throw new InvalidInputException("--" + name + " needs a number");
    }
    boolean auto =
        words.size() == 1 && words.get(0).equalsIgnoreCase("auto") && !name.endsWith("radius");
    List<Double> values =
        auto ? List.of() : words.stream().map(word -> amount(name, word)).toList();
    terms.add(new Term(name, values, effect));
  }

  private static double amount(String name, String word) {
    double value;
    try {
      value = Double.parseDouble(word);
    } catch (NumberFormatException fault) {
      throw new InvalidInputException("--" + name + ": \"" + word + "\" is not a number", fault);
    }
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new InvalidInputException(
          "--" + name + " must be a finite number, 0 or more, not " + value);
    }
    return value;
  }
}
