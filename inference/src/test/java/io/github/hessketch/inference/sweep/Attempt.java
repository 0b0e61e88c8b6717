package io.github.hessketch.inference.sweep;

import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.SolverSession;
import io.github.hessketch.inference.sweep.Ruling.Setup;
import io.github.hessketch.inference.sweep.Statement.Holder;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** One way to call the solver on a problem, with its options drawn at random. */
final class Attempt {
  enum Way {
    DEFAULT,
    DIRECT,
    COUNTSKETCH,
    /** An SJLT, a Gaussian or a leverage sketch. */
    OTHER_RANDOM,
    /** About as many rows as A has columns, or fewer. */
    TINY,
    /** A learned sketch with values from 0 to 1000. */
    UNEVEN,
    /** A learned sketch with values of ±1e-30 to ±1e30. */
    RESCALED,
    UNIT_STEPS,
    /** After another problem, on a path or in a session. */
    WARM,
    /** A loose tolerance or few iterations, where the gap and the error bound are at work. */
    HASTY,
    /** With {@link Padding}, where that suits the terms. */
    WIDE
  }

  /** Unit steps that converge at all gain a digit in ten or fewer. */
  private static final int UNIT_STEP_LIMIT = 100;

  final Way way;
  final double tolerance;
  private final HardProblem problem;
  private final Dice dice;
  private final Holder holder;
  private final Solver.Builder solver = Solver.builder().threads(1);
  private String options = "";
  private boolean hindered;

  Attempt(HardProblem problem, Way way) {
    this.problem = problem;
    this.way = way;
    dice = new Dice(problem.number ^ ((long) way.name().hashCode() << 32));
    holder = dice.pick(Holder.values());
    tolerance =
        switch (way) {
          case DEFAULT -> 1e-10;
          case HASTY -> dice.among(0.3, 1e-2, 1e-2, 1e-4);
          default -> dice.among(1e-10, 1e-10, 1e-10, 1e-3, 1e-6, 1e-13, 0);
        };
    if (way != Way.DEFAULT) {
      configure();
    }
  }

  Setup setup() {
    if (way == Way.DEFAULT) {
      return Setup.DEFAULTS;
    }
    return hindered ? Setup.HINDERED : Setup.UNHINDERED;
  }

  /** Other losses refuse them, and get just the large sketch. */
  private boolean hasUnitSteps() {
    return way == Way.UNIT_STEPS && problem.loss.formula() == ExactLoss.Formula.SQUARED;
  }

  private void configure() {
    solver.tolerance(tolerance).seed(dice.index(1000));
    if (way == Way.DIRECT) {
      solver.direct();
      return;
    }
    if (way == Way.HASTY && dice.chance(0.3)) {
      int limit = dice.between(0, 4);
      solver.maxIterations(limit);
      hindered = true;
      options += " limit=" + limit;
    }
    if (way == Way.WIDE || ((way == Way.HASTY || way == Way.WARM) && dice.chance(0.5))) {
      return;
    }
    Sketch sketch = sketch(problem, way, dice);
    if (!problem.isBasic() && dice.chance(0.4)) {
      int kept = dice.between(1, problem.rows() + 1);
      SketchSize size = SketchSize.rows(kept);
      sketch =
          sketch instanceof LearnedSketch learned
              ? learned.withKeptRows(size)
              : ((RandomSketch) sketch).withKeptRows(size);
      options += " keep=" + kept;
    }
    Guard guard =
        dice.pick(Guard.ITERATION, Guard.ITERATION, Guard.ITERATION, Guard.ESTIMATE, Guard.OFF);
    solver.sketch(sketch).guard(guard);
    options += " " + sketch.name() + " guard=" + guard;
    hindered |= guard == Guard.OFF || hasUnitSteps();
    if (hasUnitSteps()) {
      solver.unitSteps().maxIterations(UNIT_STEP_LIMIT);
    }
  }

  static Sketch sketch(HardProblem problem, Way way, Dice dice) {
    int d = problem.unknowns();
    int rows =
        switch (way) {
          case TINY -> dice.between(1, 2) + d;
          case UNIT_STEPS -> 30 * d;
          default -> dice.between(3, 8) * d;
        };
    double scale = dice.magnitude(-30, 30);
    return switch (way) {
      case UNEVEN ->
          learned(problem, rows, dice, () -> dice.chance(0.1) ? 0 : dice.magnitude(-3, 3));
      case RESCALED -> learned(problem, rows, dice, () -> scale);
      case COUNTSKETCH -> RandomSketch.countSketch().withRows(SketchSize.rows(rows));
      case TINY ->
          dice.chance(0.5)
              ? learned(problem, dice.between(1, rows), dice, () -> 1)
              : RandomSketch.countSketch().withRows(SketchSize.rows(rows));
      default ->
          dice.pick(RandomSketch.sjlt(2), RandomSketch.gaussian(), RandomSketch.leverage())
              .withRows(SketchSize.rows(rows));
    };
  }

  private static Sketch learned(HardProblem problem, int rows, Dice dice, DoubleSupplier size) {
    int[][] positions = new int[dice.between(1, 2)][];
    double[][] values = new double[positions.length][];
    Arrays.setAll(
        positions, t -> IntStream.range(0, problem.rows()).map(i -> dice.index(rows)).toArray());
    Arrays.setAll(values, t -> Dice.vector(problem.rows(), i -> dice.sign() * size.getAsDouble()));
    return LearnedSketch.of(rows, positions, values);
  }

  Solution solve() {
    if (way == Way.WIDE) {
      return solver.build().solve(Padding.stated(problem, holder));
    }
    Problem data = Statement.data(problem, holder);
    Problem stated = Statement.restricted(data, problem.restrictions, 1);
    if (way != Way.WARM) {
      return solver.build().solve(stated);
    }
    Problem before = Statement.restricted(data, problem.restrictions, dice.among(0.1, 0.9, 10));
    if (problem.isBasic() || dice.chance(0.3)) {
      return solver.build().solvePath(List.of(before, stated)).get(1);
    }
    SolverSession session = solver.build().session();
    session.solve(dice.chance(0.3) ? before : neighbour(data));
    return session.solve(stated);
  }

  /** Returns a problem whose factor must not be trusted: on other weights, or another matrix. */
  private Problem neighbour(Problem data) {
    if (dice.chance(0.5)) {
      double[] fold =
          Dice.vector(
              problem.rows(),
              i -> i > 0 && dice.chance(0.3) ? 0 : problem.weight(i) * dice.among(1, 1, 1, 1e4));
      return Statement.restricted(data.withWeights(fold), problem.restrictions, 1);
    }
    HardProblem other = ProblemGenerator.generate(problem.number);
    double factor = dice.magnitude(-6, 6);
    for (double[] row : other.a) {
      row[0] *= factor;
    }
    return Statement.restricted(Statement.data(other, holder), other.restrictions, 1);
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%s %s tol=%.0e%s", way, holder, tolerance, options);
  }
}
