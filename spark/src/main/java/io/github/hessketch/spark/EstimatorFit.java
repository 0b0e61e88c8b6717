package io.github.hessketch.spark;

import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.spark.internal.input.SketchFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.apache.spark.ml.PredictorParams;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns an estimator's params into a matrix, a problem and a solver, and runs it. */
final class EstimatorFit {
  static final List<String> SKETCHES =
      List.of("auto", "none", "countsketch", "sjlt", "gaussian", "leverage");

  /** Users' logging settings know it by this name. */
  private static final Logger LOG = LoggerFactory.getLogger("io.github.hessketch.spark.Training");

  private EstimatorFit() {}

  static void setDefaults(SolverParams owner) {
    owner.setDefault(owner.weightCol(), "");
    owner.setDefault(owner.fitIntercept(), true);
    owner.setDefault(owner.ridge(), 0.0);
    owner.setDefault(owner.l1Penalty(), 0.0);
    owner.setDefault(owner.l1Radius(), Double.POSITIVE_INFINITY);
    owner.setDefault(owner.nuclearRadius(), Double.POSITIVE_INFINITY);
    owner.setDefault(owner.nonnegative(), false);
    owner.setDefault(owner.sketch(), "auto");
    owner.setDefault(owner.sketchRows(), "");
    owner.setDefault(owner.sketchFile(), "");
    owner.setDefault(owner.rowIndexCol(), "");
    owner.setDefault(owner.allowMissingRows(), false);
    owner.setDefault(owner.tol(), 1e-10);
    owner.setDefault(owner.maxIter(), 1000);
    owner.setDefault(owner.seed(), 0L);
    owner.setDefault(owner.allowUnconverged(), false);
  }

  /** Fits a dataset. The params are checked before any row is read. */
  static Fit run(SolverParams params, PredictorParams columns, Loss loss, Dataset<?> data) {
    requireCompatible(params);
    SparkMatrix.Builder rows =
        SparkMatrix.builder(data).features(columns.getFeaturesCol()).labels(columns.getLabelCol());
    if (loss == Loss.LOGISTIC) {
      rows.binaryLabels();
    }
    if (!params.getWeightCol().isEmpty()) {
      rows.weights(params.getWeightCol());
    }
    Solver.Builder options =
        Solver.builder()
            .tolerance(params.getTol())
            .maxIterations(params.getMaxIter())
            .seed(params.getSeed());
    if (params.getSketchFile().isEmpty()) {
      chooseSketch(params, options);
    } else {
      LearnedSketch sketch = SketchFiles.load(params.getSketchFile(), data.sparkSession());
      options.sketch(sketch);
      rows.rowIndex(params.getRowIndexCol(), sketch.inputRows());
      if (params.getAllowMissingRows()) {
        rows.allowMissingRows();
      }
    }
    Solver solver = options.build();
    try (SparkMatrix matrix = rows.build()) {
      Solution solution = solver.solve(withTerms(params, Problem.of(loss, matrix)));
      return accept(params, solution, matrix.kernels());
    }
  }

  private static void requireCompatible(SolverParams params) {
    boolean learned = !params.getSketchFile().isEmpty();
    if (learned && params.getRowIndexCol().isEmpty()) {
      throw new InvalidInputException(
          "a learned sketch needs rowIndexCol: a column with each row's index in the matrices that"
              + " it was trained on, counted from 0");
    }
    if (learned && !params.getSketch().equals("auto")) {
      throw new InvalidInputException("sketch and sketchFile are both set; give one");
    }
    if (!params.getSketchRows().isEmpty() && Set.of("auto", "none").contains(params.getSketch())) {
      throw new InvalidInputException(
          "sketchRows needs sketch to name a random sketch, such as countsketch");
    }
    // A problem refuses terms that do not go together, whatever its rows.
    Problem unused = withTerms(params, Problem.leastSquares(new double[1][1], new double[1]));
  }

  private static void chooseSketch(SolverParams params, Solver.Builder options) {
    switch (params.getSketch()) {
      case "none" -> options.direct();
      case "countsketch" -> options.sketch(sized(params, RandomSketch.countSketch()));
      case "sjlt" -> options.sketch(sized(params, RandomSketch.sjlt()));
      case "gaussian" -> options.sketch(sized(params, RandomSketch.gaussian()));
      case "leverage" -> options.sketch(sized(params, RandomSketch.leverage()));
      default -> {}
    }
  }

  private static RandomSketch sized(SolverParams params, RandomSketch sketch) {
    String rows = params.getSketchRows();
    return rows.isEmpty() ? sketch : sketch.withRows(SketchSize.parse(rows));
  }

  private static Problem withTerms(SolverParams params, Problem plain) {
    Problem problem = plain.withRidge(params.getRidge()).withL1Penalty(params.getL1Penalty());
    if (Double.isFinite(params.getL1Radius())) {
      problem = problem.inL1Ball(params.getL1Radius());
    }
    if (Double.isFinite(params.getNuclearRadius())) {
      problem = problem.inNuclearBall(params.getNuclearRadius());
    }
    problem = params.getNonnegative() ? problem.nonnegative() : problem;
    return params.getFitIntercept() ? problem.withIntercept() : problem;
  }

  private static Fit accept(SolverParams params, Solution solution, String kernels) {
    if (solution.status() == Status.INTERRUPTED) {
      throw new CancellationException("the fit was interrupted");
    }
    List<String> warnings = new ArrayList<>(solution.warnings());
    if (solution.status() != Status.CONVERGED) {
      if (!params.getAllowUnconverged()) {
        throw new NotConvergedException(solution);
      }
      warnings.add(NotConvergedException.reason(solution));
    }
    warnings.forEach(warning -> LOG.warn("{}: {}", params.uid(), warning));
    FitSummary summary =
        new FitSummary(
            solution.status(),
            solution.iterations(),
            solution.passes(),
            solution.objective(),
            solution.rank(),
            solution.sketch(),
            kernels,
            warnings);
    double intercept = params.getFitIntercept() ? solution.intercepts()[0] : 0;
    return new Fit(Vectors.dense(solution.x()), intercept, summary);
  }
}
