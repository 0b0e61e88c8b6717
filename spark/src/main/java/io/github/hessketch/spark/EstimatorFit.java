package io.github.hessketch.spark;

import io.github.hessketch.inference.ConvexSet;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.inference.internal.loss.LossKind;
import io.github.hessketch.inference.internal.terms.TermKind;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.internal.SketchNames;
import io.github.hessketch.spark.internal.input.ParamKeys;
import io.github.hessketch.spark.internal.input.UserClasses;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.spark.ml.PredictorParams;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns an estimator's params into a matrix, a problem and a solver, and runs it. */
final class EstimatorFit {
  /** Users' logging settings know it by this name. */
  private static final Logger LOG = LoggerFactory.getLogger("io.github.hessketch.spark.Training");

  private EstimatorFit() {}

  static void setDefaults(SolverParams owner) {
    owner.setDefault(owner.weightCol(), "");
    owner.setDefault(owner.offsetCol(), "");
    owner.setDefault(owner.fitIntercept(), true);
    owner.setDefault(owner.ridge(), 0.0);
    owner.setDefault(owner.l1Penalty(), 0.0);
    owner.setDefault(owner.l1Ratio(), 1.0);
    owner.setDefault(owner.penaltyFactors(), new double[] {1});
    owner.setDefault(owner.l1Radius(), Double.POSITIVE_INFINITY);
    owner.setDefault(owner.nuclearRadius(), Double.POSITIVE_INFINITY);
    owner.setDefault(owner.nonnegative(), false);
    owner.setDefault(owner.lowerBounds(), new double[] {Double.NEGATIVE_INFINITY});
    owner.setDefault(owner.upperBounds(), new double[] {Double.POSITIVE_INFINITY});
    owner.setDefault(owner.simplex(), false);
    owner.setDefault(owner.convexSet(), "");
    owner.setDefault(owner.standardize(), false);
    owner.setDefault(owner.sketch(), SketchChoice.AUTO);
    owner.setDefault(owner.keepRows(), "");
    owner.setDefault(owner.sketchRows(), "");
    owner.setDefault(owner.sketchFile(), "");
    owner.setDefault(owner.rowIndexCol(), "");
    owner.setDefault(owner.rowKeyCol(), "");
    owner.setDefault(owner.allowMissingRows(), false);
    owner.setDefault(owner.tol(), 1e-10);
    owner.setDefault(owner.maxIter(), 1000);
    owner.setDefault(owner.seed(), 0L);
    owner.setDefault(owner.allowUnconverged(), false);
    if (owner instanceof LossParams regression) {
      owner.setDefault(regression.loss(), "squared");
      for (LossKind kind : LossKind.values()) {
        kind.parameter()
            .ifPresent(p -> owner.setDefault(ParamKeys.param(owner, p.key()), p.standard()));
      }
    }
  }

  /** Fits a dataset. The params are checked before any row is read. */
  static Fit run(SolverParams params, PredictorParams columns, RowLoss loss, Dataset<?> data) {
    // A problem refuses terms that do not go together, whatever its rows.
    int width =
        Stream.of(params.getLowerBounds(), params.getUpperBounds(), params.getPenaltyFactors())
            .mapToInt(numbers -> numbers.length)
            .reduce(1, Math::max);
    Problem unused =
        withTerms(params, Problem.leastSquares(new double[1][width], new double[1]), width);
    Optional<Sketch> sketch = SketchChoice.of(params, data.sparkSession());
    Solver.Builder options =
        Solver.builder()
            .tolerance(params.getTol())
            .maxIterations(params.getMaxIter())
            .seed(params.getSeed());
    sketch.ifPresent(options::sketch);
    Solver solver =
        (params.getSketch().equals(SketchNames.NONE) ? options.direct() : options).build();
    SparkMatrix.Builder rows =
        SparkMatrix.builder(data).features(columns.getFeaturesCol()).labels(columns.getLabelCol());
    if (loss == Loss.LOGISTIC) {
      rows.proportions();
    }
    if (!params.getWeightCol().isEmpty()) {
      rows.weights(params.getWeightCol());
    }
    if (!params.getOffsetCol().isEmpty()) {
      rows.offset(params.getOffsetCol());
    }
    if (!params.getSketchFile().isEmpty() && !params.getRowKeyCol().isEmpty()) {
      rows.rowKey(params.getRowKeyCol());
    } else if (sketch.orElse(null) instanceof LearnedSketch learned) {
      rows.rowIndex(params.getRowIndexCol(), learned.inputRows());
      if (params.getAllowMissingRows()) {
        rows.allowMissingRows();
      }
    }
    try (SparkMatrix matrix = rows.build()) {
      Problem problem = withTerms(params, Problem.of(loss, matrix), matrix.columns());
      Problem keyed = matrix.rowKeys().map(problem::withRowKeys).orElse(problem);
      return accept(params, solver.solve(keyed), matrix.kernels());
    }
  }

  private static Problem withTerms(SolverParams params, Problem plain, int features) {
    Problem problem = plain;
    for (TermKind kind : TermKind.NUMERIC) {
      // An infinite radius is none.
      double amount = ParamKeys.number(params, kind.key());
      problem = Double.isFinite(amount) ? kind.apply(problem, amount) : problem;
    }
    double[] factors = forEachFeature(params.getPenaltyFactors(), features, "penaltyFactors");
    if (Arrays.stream(factors).anyMatch(factor -> factor != 1)) {
      problem = problem.withPenaltyFactors(factors);
    }
    double[] lower = forEachFeature(params.getLowerBounds(), features, "lowerBounds");
    double[] upper = forEachFeature(params.getUpperBounds(), features, "upperBounds");
    if (Arrays.stream(lower).anyMatch(bound -> bound != Double.NEGATIVE_INFINITY)
        || Arrays.stream(upper).anyMatch(bound -> bound != Double.POSITIVE_INFINITY)) {
      problem = problem.withBounds(lower, upper);
    }
    if (!params.getConvexSet().isEmpty()) {
      problem =
          problem.inSet(UserClasses.create(params.getConvexSet(), ConvexSet.class, "convexSet"));
    }
    problem = params.getNonnegative() ? problem.nonnegative() : problem;
    problem = params.getSimplex() ? problem.onSimplex() : problem;
    problem = params.getStandardize() ? problem.standardized() : problem;
    return params.getFitIntercept() ? problem.withIntercept() : problem;
  }

  private static double[] forEachFeature(double[] bounds, int features, String param) {
    if (bounds.length != 1 && bounds.length != features) {
      throw new InvalidInputException(
          param
              + " has "
              + bounds.length
              + " numbers; give one, or one for each of the "
              + features
              + " features");
    }
    return bounds.length == 1
        ? DoubleStream.generate(() -> bounds[0]).limit(features).toArray()
        : bounds;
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
    return new Fit(
        Vectors.dense(solution.x()), intercept, summary, solution.sketchHealth().orElse(null));
  }
}
