package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.sweep.Attempt.Way;
import io.github.hessketch.inference.sweep.Restrictions.Region;
import io.github.hessketch.inference.sweep.Truth.Miss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.dense.row.SingularOps_DDRM;

/** Solves one problem in every way, then once with the oracle, and judges each solve. */
final class Trial {
  /** A point may be outside a ball or the simplex by this share of the radius. */
  private static final double OUTSIDE = 1e-12;

  /** The solver calls no larger error converged. */
  private static final double MOST_EXCUSED = 1e-3;

  /** The default tolerance. */
  private static final double TIGHT = 1e-10;

  final HardProblem problem;
  final List<Ruling> rulings = new ArrayList<>();

  /** Null if there is no minimiser, or no proof. */
  Truth truth;

  /** Null if the oracle has decided the problem. */
  String undecided;

  private final Map<Attempt, Solution> solutions = new LinkedHashMap<>();
  private RaySearch rays;
  private boolean hasRay;
  private Boolean hasNearRay;

  Trial(long number) {
    this(number, Way.values());
    if (number % 4 == 1) {
      rulings.addAll(HessianTrial.run(problem));
    }
  }

  Trial(long number, Way... ways) {
    problem = ProblemGenerator.generate(number);
    Arrays.stream(ways)
        .filter(way -> way != Way.WIDE || Padding.suits(problem.restrictions))
        .forEach(way -> solve(new Attempt(problem, way)));
    try {
      consultOracle();
    } catch (Undecided e) {
      undecided = e.getMessage();
    }
    solutions.forEach((attempt, solution) -> rulings.add(judge(attempt, solution)));
  }

  private void solve(Attempt attempt) {
    try {
      solutions.put(attempt, attempt.solve());
    } catch (RuntimeException | AssertionError e) {
      rulings.add(Ruling.ofFailure(attempt.toString(), attempt.setup(), e));
    }
  }

  private void consultOracle() {
    Balance balance = new Balance(problem);
    balance.clearRank(problem);
    RaySearch search = new RaySearch(problem, balance);
    hasRay = search.hasRay();
    rays = search;
    if (!hasRay) {
      truth = new Truth(problem, balance, start());
    }
  }

  /** Returns the solver's most promising answer. */
  private double[][] start() {
    return solutions.values().stream()
        .filter(solution -> Double.isFinite(solution.objective()) && isFinite(unknowns(solution)))
        .min(
            Comparator.comparingDouble((Solution solution) -> (float) solution.objective())
                .thenComparingDouble(Solution::estimatedError))
        .map(this::unknowns)
        .orElse(new double[problem.b.length][problem.unknowns()]);
  }

  /** Returns the coefficients and the intercept, by output. */
  private double[][] unknowns(Solution solution) {
    double[][] x = new double[problem.b.length][];
    Arrays.setAll(
        x,
        c ->
            Dice.vector(
                problem.unknowns(),
                j ->
                    j < problem.columns()
                        ? solution.coefficients().get(j, c)
                        : solution.intercepts()[c]));
    return x;
  }

  private static boolean isFinite(double[][] x) {
    return Arrays.stream(x).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
  }

  private Ruling judge(Attempt attempt, Solution solution) {
    double[][] x = unknowns(solution);
    boolean feasible = isFinite(x) && isFeasible(solution, x);
    Miss miss =
        feasible && truth != null ? truth.miss(x) : new Miss(Double.NaN, Double.NaN, Double.NaN);
    String detail =
        String.format(
            Locale.ROOT,
            "%s after %d, error %.2e, light %.0e, stated %.2e, excess %.2e, gap %.2e",
            solution.status(),
            solution.iterations(),
            miss.error(),
            miss.lightError(),
            solution.estimatedError(),
            miss.excess(),
            solution.gap().orElse(Double.NaN));
    Finding finding = feasible ? ofStatus(attempt, solution, miss) : Finding.INFEASIBLE;
    double shortfall = miss.excess() * (1 - 1e-9) - solution.gap().orElse(Double.NaN);
    if (!finding.fault && shortfall > 0) {
      boolean rounding = shortfall < 8 * Math.ulp(solution.objective());
      finding = rounding ? Finding.WRONG_GAP_IN_ROUNDING : Finding.WRONG_GAP;
    }
    return new Ruling(
        attempt.toString(),
        attempt.setup(),
        finding,
        detail,
        () -> "x = %s%n%s".formatted(Arrays.deepToString(x), solution));
  }

  private Finding ofStatus(Attempt attempt, Solution solution, Miss miss) {
    Status status = solution.status();
    if (rays == null) {
      return Finding.NOT_JUDGED;
    }
    if (status == Status.SEPARABLE) {
      return hasRay || hasNearRay() ? Finding.SEPARABLE : Finding.NO_RAY;
    }
    if (hasRay) {
      return status == Status.CONVERGED ? Finding.NO_MINIMISER : Finding.RAY_NOT_FOUND;
    }
    if (truth == null) {
      return Finding.NOT_JUDGED;
    }
    if (status != Status.CONVERGED) {
      return truth.roundingError() > MOST_EXCUSED
          ? Finding.GAVE_UP_BEYOND_DOUBLES
          : Finding.GAVE_UP;
    }
    return ofConverged(attempt, solution, miss);
  }

  private Finding ofConverged(Attempt attempt, Solution solution, Miss miss) {
    Finding finding = Finding.ofConverged(solution, attempt.tolerance, miss.error());
    double allowed = Math.max(attempt.tolerance, solution.estimatedError());
    boolean high = miss.excess() > Math.max(allowed, TIGHT) * (truth.sensitivity() + totalWeight());
    if (finding.fault && solution.warnings().toString().contains("flat along")) {
      return miss.excess() > allowed * truth.sensitivity()
          ? Finding.WRONG_OBJECTIVE
          : Finding.CONVERGED_FLAT;
    }
    if (finding.fault) {
      return finding;
    }
    if (attempt.tolerance <= TIGHT && miss.lightError() > MOST_EXCUSED) {
      return Finding.WRONG_IN_LIGHT_ROWS;
    }
    if (solution.warnings().toString().contains("certainty") && high) {
      return Finding.WRONG_OBJECTIVE;
    }
    return finding;
  }

  private double totalWeight() {
    return IntStream.range(0, problem.rows()).mapToDouble(problem::weight).sum();
  }

  private boolean hasNearRay() {
    if (hasNearRay == null) {
      hasNearRay = rays.hasNearRay();
    }
    return hasNearRay;
  }

  private boolean isFeasible(Solution solution, double[][] x) {
    Restrictions terms = problem.restrictions;
    if (problem.planted != null) {
      double[] singular = SingularOps_DDRM.singularValues(solution.coefficients());
      return Arrays.stream(singular).sum() <= terms.radius * (1 + OUTSIDE);
    }
    return Arrays.stream(x).allMatch(own -> isInBounds(own) && isInRadius(own));
  }

  private boolean isInBounds(double[] x) {
    Restrictions terms = problem.restrictions;
    return IntStream.range(0, problem.columns())
        .allMatch(j -> terms.lower[j] <= x[j] && x[j] <= terms.upper[j]);
  }

  private boolean isInRadius(double[] x) {
    Restrictions terms = problem.restrictions;
    if (!terms.hasRadius()) {
      return true;
    }
    ExactProblem exact =
        truth == null ? new ExactProblem(problem, 0, 100) : truth.minimisers.get(0).problem;
    double beyond = exact.length(Reals.of(x, exact.digits)).toDouble() - terms.radius;
    return (terms.region == Region.SIMPLEX ? Math.abs(beyond) : beyond) <= OUTSIDE * terms.radius;
  }
}
