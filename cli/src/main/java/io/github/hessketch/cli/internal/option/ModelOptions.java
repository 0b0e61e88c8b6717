package io.github.hessketch.cli.internal.option;

import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.inference.internal.terms.TermKind;
import io.github.hessketch.linalg.InvalidInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The penalties and radii. Several values for one of them make a path. */
public final class ModelOptions {
  public static final String HEADING = "%nPenalties and radii:%n";

  /** An option that takes numbers. "auto" has no values. */
  public record Term(TermKind kind, List<Double> values) {
    /** The option's name without its dashes. */
    public String name() {
      return kind.option().substring(2);
    }

    /** Its name in JSON. */
    public String key() {
      return kind.key();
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
      names = "--l1-ratio",
      paramLabel = "R",
      description = "Make the ridge L(1 - R)/R, where L is the l1 penalty, at each step of a path.")
  @Nullable Double l1Ratio;

  @Option(
      names = "--unpenalized",
      paramLabel = "LIST",
      description = "Coefficients that no penalty or radius applies to, by name or else by number.")
  @Nullable String unpenalized;

  @Option(
      names = "--penalty-factors",
      paramLabel = "FILE",
      description = "A factor for each coefficient, which multiplies its penalties.")
  @Nullable Path factors;

  @Option(
      names = "--standardize",
      description = "Apply these to each coefficient times its column's standard deviation.")
  boolean standardize;

  /** Refuses values and combinations that make no model, by the options' names. */
  public void check(Subcommand command) {
    Map<TermKind, String> given = new EnumMap<>(TermKind.class);
    terms().forEach(term -> given.put(term.kind(), term.kind().option()));
    if (given.isEmpty()) {
      command.refuse("--unpenalized", "without a penalty or a radius");
      command.refuse("--penalty-factors", "without a penalty or a radius");
    }
    if (l1Penalties == null) {
      command.refuse("--l1-ratio", "without --l1-penalty");
    }
    SetOptions.KINDS.forEach(
        (option, kind) -> given.compute(kind, (k, name) -> command.given(option) ? option : name));
    TermKind.requireCompatible(given.keySet(), kind -> given.getOrDefault(kind, ""));
    List<String> varied =
        terms().stream().filter(t -> t.values().size() != 1).map(t -> t.kind().option()).toList();
    if (varied.size() > 1) {
      throw new InvalidInputException(
          String.join(" and ", varied)
              + " both have several values or auto, but a path varies only one");
    }
  }

  /** Takes {@code --ridge auto} as typed, unless a penalty or a radius was. */
  public void defaultToAutomaticRidge() {
    if (terms().isEmpty()) {
      ridges = List.of("auto");
    }
  }

  /** The option that has several values or "auto", if one has. */
  public Optional<Term> path() {
    return terms().stream().filter(term -> term.values().size() != 1).findFirst();
  }

  /** Returns the ridge that {@code --l1-ratio} gives beside an l1 penalty, if it was typed. */
  public OptionalDouble tiedRidge(double l1Penalty) {
    return l1Ratio == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            Regularisation.NONE.withL1Penalty(l1Penalty).withL1Ratio(l1Ratio).ridge());
  }

  /** Whether the penalties apply to each coefficient times its column's standard deviation. */
  public boolean standardizes() {
    return standardize;
  }

  /** Says in phrases what the penalties apply to, where that is not all of x as it is. */
  public List<String> scope() {
    return Stream.of(
            standardize ? "on standardised columns" : "",
            factors == null ? "" : "with the factors in " + factors,
            unpenalized == null ? "" : "not on " + unpenalized)
        .filter(phrase -> !phrase.isEmpty())
        .toList();
  }

  /** Returns the files that will be read. */
  public List<Path> files() {
    return Stream.ofNullable(factors).toList();
  }

  /** Reads the factors of coefficients that may have names, and returns what sets them. */
  public UnaryOperator<Problem> readFactors(int columns, List<String> names) {
    return new PenaltyFactors(factors, unpenalized).read(columns, names);
  }

  /** The problem with every term but the path's. */
  public Problem applyFixedTo(Problem plain) {
    Problem problem = standardize ? plain.standardized() : plain;
    for (Term term : terms()) {
      if (term.values().size() == 1) {
        problem = term.kind().apply(problem, term.values().get(0));
      }
    }
    return problem;
  }

  /** The problem at each step of the path; just one if there is no path. */
  public List<Problem> applyTo(Problem plain) {
    Problem fixed = applyFixedTo(plain);
    return path()
        .map(term -> term.values().stream().map(value -> term.kind().apply(fixed, value)).toList())
        .orElse(List.of(fixed));
  }

  /** The terms that were typed. */
  public List<Term> terms() {
    List<Term> terms = new ArrayList<>();
    add(terms, TermKind.L1_RADIUS, l1Radii);
    add(terms, TermKind.NUCLEAR_RADIUS, nuclearRadii);
    add(terms, TermKind.L1_PENALTY, l1Penalties);
    add(terms, TermKind.RIDGE, ridges);
    add(terms, TermKind.L1_RATIO, l1Ratio == null ? null : List.of(l1Ratio.toString()));
    return terms;
  }

  private static void add(List<Term> terms, TermKind kind, @Nullable List<String> words) {
    if (words == null) {
      return;
    }
    if (words.isEmpty()) {
      throw new InvalidInputException(kind.option() + " needs a number");
    }
    boolean auto = words.size() == 1 && words.get(0).equalsIgnoreCase("auto") && !kind.isRadius();
    terms.add(new Term(kind, auto ? List.of() : words.stream().map(w -> amount(kind, w)).toList()));
  }

  private static double amount(TermKind kind, String word) {
    try {
      return kind.checked(Double.parseDouble(word), kind.option());
    } catch (NumberFormatException fault) {
      throw new InvalidInputException(kind.option() + ": \"" + word + "\" is not a number", fault);
    }
  }
}
