package io.github.hessketch.training.evaluation.internal.paper;

import static io.github.hessketch.training.evaluation.internal.report.NumberText.brief;

import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.HessianRegression;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.evaluation.internal.measure.Convergence;
import io.github.hessketch.training.evaluation.internal.measure.Runs;
import io.github.hessketch.training.evaluation.internal.measure.SolvedProblem;
import io.github.hessketch.training.evaluation.internal.paper.Findings.Figure;
import io.github.hessketch.training.evaluation.internal.report.Chart;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * The paper's fast-regression experiments: Newton's method for least squares, each step solved by
 * Algorithm 3 with fixed step lengths η, under the heavy-rows sketch and the random ones.
 */
public final class FastRegressionExperiment {
  private static final int ROWS_PER_COLUMN = 10;
  private static final int SUBPROBLEMS = 3;
  private static final int INNER_ITERATIONS = 10;
  private static final double PAPER_RATIO = 0.806;
  private static final String TASK = "fast regression";
  private static final String HEAVY = Method.HEAVY.toString();

  /**
   * The paper's settings (a) and (b): a random sketch's η after the first iteration. Others are 1.
   */
  private static final List<Double> LATER_STEPS = List.of(1.0, 0.2);

  private final Protocol protocol;
  private final List<SolvedProblem> tests;
  private final int sketchRows;
  private final int iterations;

  /** For each method, for each trial: the sketch of each Newton iteration. */
  private final Map<String, List<IntFunction<Sketch>>> sketches = new LinkedHashMap<>();

  public FastRegressionExperiment(Protocol protocol) {
    this.protocol = protocol;
    this.tests = protocol.tests(UnaryOperator.identity());
    this.sketchRows = ROWS_PER_COLUMN * protocol.test.columns();
    this.iterations = protocol.setup.iterations();
  }

  public void run(Findings findings) {
    sketches.put(
        HEAVY,
        protocol.train(Method.HEAVY, sketchRows, iterations).stream()
            .map(FastRegressionExperiment::rounds)
            .toList());
    for (RandomSketch kind : PaperSetup.RANDOM_SKETCHES) {
      List<IntFunction<Sketch>> trials = new ArrayList<>();
      protocol.forEachRandomTrial(kind, sketchRows, draws -> trials.add(round -> draws.get()));
      sketches.put(kind.name(), trials);
    }
    protocol.say("m = " + sketchRows + ": fast regression");
    runNewton(findings);
    for (double laterStep : LATER_STEPS) {
      runSubproblems(laterStep, findings);
    }
  }

  /** The accuracy of Algorithm 3 itself, on the first three Newton systems. */
  private void runSubproblems(double laterStep, Findings findings) {
    String setting = "random sketches at steps of 1" + (laterStep == 1 ? "" : " then " + laterStep);
    Map<String, List<List<Convergence>>> runs = new LinkedHashMap<>();
    sketches.forEach(
        (name, trials) -> {
          double later = name.equals(HEAVY) ? 1 : laterStep;
          runs.put(
              name,
              trials.stream()
                  .flatMap(trial -> tests.stream().map(t -> subproblems(t, trial, later)))
                  .toList());
        });
    for (int t = 0; t < SUBPROBLEMS; t++) {
      int system = t;
      Map<String, Convergence> medians = new LinkedHashMap<>();
      runs.forEach(
          (name, all) ->
              medians.put(name, Convergence.median(all.stream().map(r -> r.get(system)).toList())));
      Chart plot =
          Convergence.chartByIteration("Newton system " + (t + 1), "‖A′Az − y‖ / ‖y‖", medians);
      findings.figures.add(
          new Figure(TASK, sketchRows, plot, "Algorithm 3's median error, with " + setting + "."));
      if (t == 0) {
        findings.notes.add(summary(setting, medians));
      }
    }
  }

  private static String summary(String setting, Map<String, Convergence> medians) {
    return "With "
        + setting
        + ", the first Newton system's median error after "
        + INNER_ITERATIONS
        + " iterations is "
        + medians.entrySet().stream()
            .map(run -> brief(run.getValue().finalError()) + " for " + run.getKey())
            .collect(Collectors.joining(", "))
        + ".";
  }

  private List<Convergence> subproblems(
      SolvedProblem test, IntFunction<Sketch> trial, double later) {
    List<Convergence> systems = new ArrayList<>();
    DMatrixRMaj x = new DMatrixRMaj(test.a().columns(), 1);
    for (int t = 0; t < SUBPROBLEMS; t++) {
      DMatrixRMaj y = test.gradient(x);
      List<DMatrixRMaj> iterates = descend(test, y, trial.apply(t), INNER_ITERATIONS, 1, later);
      double[] errors = iterates.stream().mapToDouble(z -> residual(test, z, y)).toArray();
      systems.add(Convergence.untimed(errors));
      x = stepped(x, iterates);
    }
    return systems;
  }

  /** Newton's method with a single iteration of Algorithm 3, so η = 1, in each of its steps. */
  private void runNewton(Findings findings) {
    Map<String, Runs> methods = new LinkedHashMap<>();
    sketches.forEach(
        (name, trials) -> {
          Runs runs = new Runs(tests, iterations);
          trials.forEach(trial -> runs.addTrial(test -> newton(test, trial)));
          methods.put(name, runs);
        });
    findings.addRates(
        TASK,
        sketchRows,
        methods,
        protocol.setup.baseline(),
        name -> name.equals(HEAVY) ? OptionalDouble.of(PAPER_RATIO) : OptionalDouble.empty());
    Chart plot =
        Convergence.chartByIteration(
            "Newton's method", ConstrainedExperiment.ERROR, Findings.means(methods));
    findings.figures.add(
        new Figure(TASK, sketchRows, plot, "One iteration of Algorithm 3 in each step."));
  }

  private Convergence newton(SolvedProblem test, IntFunction<Sketch> trial) {
    double[] errors = new double[iterations];
    DMatrixRMaj x = new DMatrixRMaj(test.a().columns(), 1);
    for (int t = 0; t < iterations; t++) {
      x = stepped(x, descend(test, test.gradient(x), trial.apply(t), 1, 1));
      errors[t] = test.excess(x);
    }
    return Convergence.untimed(errors);
  }

  /** Algorithm 3's iterates for A'Az = y. There are none if y is zero. */
  private static List<DMatrixRMaj> descend(
      SolvedProblem test, DMatrixRMaj y, Sketch sketch, int count, double... steps) {
    List<DMatrixRMaj> iterates = new ArrayList<>();
    HessianRegression.builder()
        .sketch(sketch)
        .guard(Guard.OFF)
        .fixedSteps(steps)
        .tolerance(0)
        .maxIterations(count)
        .listener(iterate -> iterates.add(iterate.coefficients()))
        .build()
        .solve(test.a(), y.data);
    return iterates;
  }

  private static DMatrixRMaj stepped(DMatrixRMaj x, List<DMatrixRMaj> iterates) {
    return iterates.isEmpty()
        ? x
        : CommonOps_DDRM.subtract(x, iterates.get(iterates.size() - 1), null);
  }

  private static double residual(SolvedProblem test, DMatrixRMaj z, DMatrixRMaj y) {
    return NormOps_DDRM.normF(CommonOps_DDRM.subtract(test.hessianTimes(z), y, null))
        / NormOps_DDRM.normF(y);
  }

  /** Algorithm 3 uses a sketch's first round, so each round becomes a sketch of its own. */
  private static IntFunction<Sketch> rounds(LearnedSketch sketch) {
    return t ->
        LearnedSketch.of(
            sketch.sketchRows(),
            new int[][] {sketch.positions(t)},
            new double[][] {sketch.values(t)});
  }
}
