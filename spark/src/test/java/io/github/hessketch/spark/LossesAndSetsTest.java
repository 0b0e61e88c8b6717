package io.github.hessketch.spark;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.inference.ConvexSet;
import io.github.hessketch.inference.FitStatistics;
import io.github.hessketch.inference.PenaltyTuner;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.linalg.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.classification.OneVsRest;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each fit is judged by the optimality conditions, from the model's own predictions. */
public class LossesAndSetsTest {
  private static final Table TABLE = new Table(200, 4, 3, Table.Layout.MIXED);
  private static final double STATIONARY = 1e-6;

  private static Dataset<Row> data;

  @TempDir Path folder;

  /** cosh(z − b). */
  public static final class Cosh implements RowLoss {
    private static final long serialVersionUID = 1L;

    @Override
    public double value(double prediction, double target) {
      return Math.cosh(prediction - target);
    }

    @Override
    public double derivative(double prediction, double target) {
      return Math.sinh(prediction - target);
    }

    @Override
    public double curvature(double prediction, double target) {
      return Math.cosh(prediction - target);
    }
  }

  /** The coefficients that are all alike. */
  public static final class Alike implements ConvexSet {
    @Override
    public double[] project(double[] x) {
      double mean = Arrays.stream(x).average().orElseThrow();
      return Arrays.stream(x).map(entry -> mean).toArray();
    }
  }

  @BeforeAll
  static void addColumns() {
    data =
        TABLE
            .inOrder(2)
            .withColumn("exposure", expr("row % 3 - 1"))
            .withColumn("amount", expr("count + 0.5"))
            .withColumn("share", expr("count / (count + 1)"));
  }

  private static SketchedLinearRegression weighted() {
    return new SketchedLinearRegression().setWeightCol("weight");
  }

  /** Returns the loss's gradient, with the intercept's entry last. */
  private static double[] gradient(
      Dataset<Row> predicted, String label, DoubleBinaryOperator slope) {
    double[] gradient = new double[TABLE.a.columns() + 1];
    for (Row row : predicted.collectAsList()) {
      double mean =
          List.of(predicted.columns()).contains("probability")
              ? row.<Vector>getAs("probability").apply(1)
              : row.<Double>getAs("prediction");
      double pull =
          row.<Double>getAs("weight") * slope.applyAsDouble(mean, row.<Double>getAs(label));
      Vector features = row.getAs("features");
      Arrays.setAll(
          gradient, j -> gradient[j] + pull * (j < features.size() ? features.apply(j) : 1));
    }
    return gradient;
  }

  private static double[] squaredGradient(SketchedLinearRegressionModel model) {
    return gradient(model.transform(data), "label", (mean, b) -> mean - b);
  }

  private static void assertStationary(String loss, String label, DoubleBinaryOperator slope) {
    var model =
        weighted()
            .setLoss(loss)
            .setHuberDelta(0.1)
            .setTweediePower(1.3)
            .setLabelCol(label)
            .setOffsetCol("exposure")
            .fit(data);
    assertThat(Table.norm(gradient(model.transform(data), label, slope)))
        .as(loss)
        .isLessThan(STATIONARY);
  }

  @Test
  void eachLossIsFittedAndPredictedWithAnOffset() {
    assertStationary("squared", "label", (mean, b) -> mean - b);
    assertStationary("huber", "label", (mean, b) -> Math.max(-0.1, Math.min(0.1, mean - b)));
    assertStationary("poisson", "count", (mean, b) -> mean - b);
    assertStationary("gamma", "amount", (mean, b) -> 1 - b / mean);
    assertStationary("tweedie", "count", (mean, b) -> (mean - b) * Math.pow(mean, -0.3));
    assertStationary(Cosh.class.getName(), "label", (mean, b) -> Math.sinh(mean - b));
  }

  @Test
  void logisticRegressionTakesProportionsAndAnOffset() {
    var model =
        new SketchedLogisticRegression()
            .setLabelCol("share")
            .setWeightCol("weight")
            .setOffsetCol("exposure")
            .fit(data);
    Dataset<Row> predicted = model.transform(data);
    assertThat(Table.norm(gradient(predicted, "share", (mean, b) -> mean - b)))
        .isLessThan(STATIONARY);
    assertThat(predicted.columns()).hasSize(data.columns().length + 3);
    assertThatThrownBy(
            () -> model.transform(data.withColumn("exposure", expr("double(null)"))).first())
        .hasStackTraceContaining("column \"exposure\": the offset null");
  }

  @Test
  void factorsAndTheRatioShapeThePenalties() {
    double[] factors = {0, 1, 2, 0.5};
    var model = weighted().setL1Penalty(0.5).setL1Ratio(0.2).setPenaltyFactors(factors).fit(data);
    double[] gradient = squaredGradient(model);
    for (int j = 0; j < factors.length; j++) {
      double x = model.coefficients().apply(j);
      double miss = Math.abs(gradient[j] + factors[j] * (2 * x + 0.5 * Math.signum(x)));
      assertThat(miss).isLessThan(STATIONARY + (x == 0 ? 0.5 * factors[j] : 0));
    }
  }

  @Test
  void statisticsAndAHoldoutRunOnSparkAsTheyDoLocally() {
    Problem local =
        Problem.of(RowLoss.tweedie(1.5), TABLE.a, TABLE.counts).withWeights(TABLE.weights);
    try (SparkMatrix matrix = SparkMatrix.builder(data).labels("count").weights("weight").build()) {
      double[][] figures =
          Stream.of(local, Problem.of(RowLoss.tweedie(1.5), matrix))
              .map(Problem::withIntercept)
              .map(
                  problem -> {
                    Solver solver = Solver.create();
                    var robust = FitStatistics.of(problem, solver.solve(problem), true, solver);
                    var search =
                        PenaltyTuner.builder()
                            .holdout(0.3)
                            .penalties(1)
                            .build()
                            .chooseRidge(problem);
                    return new double[] {
                      robust.aic(),
                      robust.coefficients().get(0).standardError(),
                      search.standardErrors()[0]
                    };
                  })
              .toArray(double[][]::new);
      assertThat(figures[1]).containsExactly(figures[0], within(1e-5));
    }
  }

  @Test
  void boundsHoldAndOnlyTheFreeCoefficientsAreStationary() {
    double none = Double.NEGATIVE_INFINITY;
    var model = weighted().setLowerBounds(none, 50, none, 100).setUpperBounds(100).fit(data);
    double[] gradient = squaredGradient(model);
    assertThat(model.coefficients().apply(1)).isEqualTo(50);
    assertThat(model.coefficients().apply(3)).isEqualTo(100);
    assertThat(gradient[1]).isPositive();
    assertThat(Math.hypot(gradient[0], gradient[2])).isLessThan(STATIONARY);
  }

  @Test
  void theSimplexPutsItsMassOnTheLeastSlopes() {
    var model = weighted().setSimplex(true).fit(data);
    double[] x = model.coefficients().toArray();
    double[] gradient = Arrays.copyOf(squaredGradient(model), x.length);
    assertThat(Arrays.stream(x).min().orElseThrow()).isNotNegative();
    assertThat(Arrays.stream(x).sum()).isCloseTo(1, within(1e-12));
    assertThat(IntStream.range(0, x.length).mapToDouble(j -> x[j] * gradient[j]).sum())
        .isCloseTo(Arrays.stream(gradient).min().orElseThrow(), within(STATIONARY));
  }

  @Test
  void aUsersSetIsNamedByItsClass() {
    var model = weighted().setConvexSet(Alike.class.getName()).fit(data);
    assertThat(model.coefficients().toArray())
        .containsOnly(new double[] {model.coefficients().apply(0)}, within(1e-12));
    assertThat(Arrays.stream(squaredGradient(model)).sum()).isCloseTo(0, within(STATIONARY));
  }

  @Test
  void aStandardisedRidgeWeighsEachCoefficientByItsVariance() {
    var model = weighted().setRidge(30).setStandardize(true).setKeepRows("8d").fit(data);
    double[] gradient = squaredGradient(model);
    double total = Arrays.stream(TABLE.weights).sum();
    for (int j = 0; j < TABLE.a.columns(); j++) {
      double[] column = TABLE.a.column(j);
      double mean =
          IntStream.range(0, column.length).mapToDouble(i -> TABLE.weights[i] * column[i]).sum()
              / total;
      double variance =
          IntStream.range(0, column.length)
                  .mapToDouble(i -> TABLE.weights[i] * Math.pow(column[i] - mean, 2))
                  .sum()
              / total;
      assertThat(gradient[j])
          .isCloseTo(-30 * variance * model.coefficients().apply(j), within(STATIONARY));
    }
    assertThat(model.summary().sketch()).startsWith("sjlt");
  }

  @Test
  void theNewParamsAreSavedAndLoaded() throws IOException {
    double[] lower = {0.25, Double.NEGATIVE_INFINITY, -1, 0};
    var fitted =
        weighted()
            .setLoss("poisson")
            .setLabelCol("count")
            .setOffsetCol("exposure")
            .setLowerBounds(lower)
            .setKeepRows("8")
            .fit(data);
    fitted.save(folder.resolve("model").toString());
    var loaded = SketchedLinearRegressionModel.load(folder.resolve("model").toString());
    assertThat(loaded.getLowerBounds()).containsExactly(lower);
    assertThat(loaded.getKeepRows()).isEqualTo("8");
    assertThat(loaded.transform(data).first()).isEqualTo(fitted.transform(data).first());
  }

  @Test
  void oneVsRestKeepsTheWeights() {
    var classifier = new SketchedLogisticRegression().setRidge(1);
    var models =
        new OneVsRest()
            .setClassifier(classifier)
            .setLabelCol("class")
            .setWeightCol("weight")
            .fit(data)
            .models();
    var alone = classifier.setLabelCol("class").setWeightCol("weight").fit(data);
    assertThat(((SketchedLogisticRegressionModel) models[1]).coefficients().toArray())
        .containsExactly(alone.coefficients().toArray(), within(1e-8));
  }

  @Test
  void whatCannotWorkIsRefused() {
    assertRefused(weighted().setLoss("hubert"), "is not squared, huber");
    assertRefused(weighted().setLoss("no.such.Loss"), "is no class");
    assertRefused(weighted().setLoss(Alike.class.getName()), "does not implement");
    assertRefused(weighted().setConvexSet(ConvexSet.class.getName()), "public constructor");
    assertRefused(weighted().setLowerBounds(0, 0), "one for each of the 4 features");
    assertRefused(weighted().setLowerBounds(1).setUpperBounds(0), "bound");
    assertRefused(weighted().setKeepRows("many"), "keepRows: ");
    assertRefused(weighted().setKeepRows("4d").setSketch("none"), "needs a sketch");
    assertRefused(weighted().setOffsetCol("features"), "must hold numbers");
    assertRefused(weighted().setLoss("gamma").setLabelCol("count"), "gamma");
  }

  private static void assertRefused(SketchedLinearRegression estimator, String message) {
    assertThatThrownBy(() -> estimator.fit(data))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }
}
