package io.github.hessketch.spark;

import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Times {@code fit} on one cached synthetic dataset, for our estimator and MLlib's two solvers, and
 * prints each one's error. Run it with {@code spark/run benchmark [ROWS COLUMNS]}.
 *
 * <p>Each row of A appears twice, with opposite noise. The noise is then orthogonal to A's columns,
 * so the exact solution is the planted x and no solver has to serve as the reference.
 */
final class MllibBenchmark {
  private static final double CONDITION = 1e6;
  private static final double NOISE = 0.1;
  private static final int PARTITIONS = 8;
  private static final int WARM_UP_ROWS = 20_000;
  private static final int WARM_UP_COLUMNS = 1000;
  private static final int LBFGS_ITERATIONS = 100;

  /** Each solver runs three times, or until it has used this long. */
  private static final double BUDGET_SECONDS = 20;

  /** The distinct rows, which tasks in local mode read from here. */
  private static volatile LocalMatrix half;

  private final Dataset<Row> data;
  private final LocalMatrix a;
  private final double[] planted;
  private final double targetNorm;

  private record Result(Vector x, String note) {}

  private MllibBenchmark(SparkSession spark, int rows, int columns) {
    a = Synthetic.dense(rows / 2, columns, CONDITION, 1);
    Random random = new Random(2);
    planted = Stream.generate(random::nextGaussian).limit(columns).mapToDouble(v -> v).toArray();
    double[] fitted = a.multiply(planted);
    double deviation = NOISE * Table.norm(fitted) / Math.sqrt(fitted.length);
    double[] targets = new double[2 * fitted.length];
    for (int i = 0; i < fitted.length; i++) {
      double noise = deviation * random.nextGaussian();
      targets[i] = fitted[i] + noise;
      targets[i + fitted.length] = fitted[i] - noise;
    }
    targetNorm = Table.norm(targets);
    data = dataset(spark, a, targets).cache();
    data.count();
  }

  private static Dataset<Row> dataset(SparkSession spark, LocalMatrix a, double[] targets) {
    half = a;
    var shared = JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(targets);
    JavaRDD<Row> rows =
        spark
            .range(0, targets.length, 1, PARTITIONS)
            .javaRDD()
            .map(
                i -> {
                  double[] row = new double[half.columns()];
                  half.copyRow(i.intValue() % half.rowCount(), row);
                  return RowFactory.create(Vectors.dense(row), shared.value()[i.intValue()]);
                });
    return spark.createDataFrame(
        rows,
        new StructType()
            .add("features", SQLDataTypes.VectorType())
            .add("label", DataTypes.DoubleType));
  }

  public static void main(String[] arguments) throws IOException {
    if (!String.join(" ", arguments).matches("|\\d{1,9} \\d{1,9}")) {
      System.err.println("usage: spark/run benchmark [ROWS COLUMNS]");
      System.exit(2);
    }
    int rows = arguments.length == 0 ? 200_000 : Integer.parseInt(arguments[0]);
    int columns = arguments.length == 0 ? 1000 : Integer.parseInt(arguments[1]);
    try (SparkSession spark =
        SparkSession.builder().config(LocalSpark.loopback("local[*]")).getOrCreate()) {
      new MllibBenchmark(spark, Math.min(rows, WARM_UP_ROWS), Math.min(columns, WARM_UP_COLUMNS))
          .warmUp();
      System.out.printf(
          Locale.ROOT,
          "Synthetic %d x %d, condition %.0e. Spark %s on %d cores; MLlib has %s, we have %s kernels.%n%n",
          rows,
          columns,
          CONDITION,
          spark.version(),
          spark.sparkContext().defaultParallelism(),
          dev.ludovic.netlib.blas.BLAS.getInstance().getClass().getSimpleName(),
          Kernels.get().name());
      new MllibBenchmark(spark, rows, columns).compare();
    }
  }

  private void warmUp() {
    ours("none");
    ours("countsketch");
    mllib("normal", 5);
    mllib("l-bfgs", 5);
    data.unpersist(true);
  }

  private void compare() {
    System.out.println("| Solver | Seconds | Range | Error in Ax | Error in x | |");
    System.out.println("|---|---|---|---|---|---|");
    report("Hessketch", () -> ours("auto"));
    try (SparkMatrix matrix = SparkMatrix.builder(data).labels("label").build()) {
      report("Hessketch, on a built SparkMatrix", () -> solve(matrix));
    }
    report("Hessketch, CountSketch", () -> ours("countsketch"));
    report("MLlib normal", () -> mllib("normal", LBFGS_ITERATIONS));
    report("MLlib l-bfgs", () -> mllib("l-bfgs", LBFGS_ITERATIONS));
  }

  private Result ours(String sketch) {
    SketchedLinearRegressionModel model =
        new SketchedLinearRegression().setFitIntercept(false).setSketch(sketch).fit(data);
    return new Result(
        model.coefficients(), model.summary().passes() + " passes, " + model.summary().sketch());
  }

  private static Result solve(SparkMatrix matrix) {
    Solution fit = Solver.create().solve(Problem.of(Loss.SQUARED, matrix));
    return new Result(Vectors.dense(fit.x()), fit.passes() + " passes, " + fit.sketch());
  }

  private Result mllib(String solver, int iterations) {
    LinearRegressionModel model =
        new LinearRegression()
            .setFitIntercept(false)
            .setSolver(solver)
            .setTol(0)
            .setMaxIter(iterations)
            .fit(data);
    return new Result(model.coefficients(), model.summary().totalIterations() + " iterations");
  }

  private void report(String name, Supplier<Result> solver) {
    List<Double> seconds = new ArrayList<>();
    Result result;
    try {
      do {
        System.gc();
        long start = System.nanoTime();
        result = solver.get();
        seconds.add((System.nanoTime() - start) / 1e9);
      } while (seconds.size() < 3 && seconds.stream().mapToDouble(s -> s).sum() < BUDGET_SECONDS);
    } catch (Exception e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      System.out.printf("| %s | fails | | | | %s |%n", name, cause.getMessage());
      return;
    }
    Collections.sort(seconds);
    double[] x = result.x().toArray();
    double[] error = IntStream.range(0, x.length).mapToDouble(j -> x[j] - planted[j]).toArray();
    System.out.printf(
        Locale.ROOT,
        "| %s | %.2f | %.2f to %.2f | %.0e | %.0e | %s |%n",
        name,
        (seconds.get((seconds.size() - 1) / 2) + seconds.get(seconds.size() / 2)) / 2,
        seconds.get(0),
        seconds.get(seconds.size() - 1),
        Math.sqrt(2) * Table.norm(a.multiply(error)) / targetNorm,
        Table.norm(error) / Table.norm(planted),
        result.note());
  }
}
