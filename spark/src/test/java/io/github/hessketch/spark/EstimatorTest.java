package io.github.hessketch.spark;

import static org.apache.spark.ml.functions.vector_to_array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.SketchHealth;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.spark.internal.input.SparkVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Predictor;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EstimatorTest {
  private static final Table TABLE = Table.small();
  private static final double TOTAL_WEIGHT = Arrays.stream(TABLE.weights).sum();

  @TempDir Path folder;

  private String sketchFile() {
    Path file = folder.resolve("rows.safetensors");
    TABLE.sketch(150).save(file);
    return file.toString();
  }

  /** Also holds the conversion that the manual gives. */
  @Test
  void linearRegressionEqualsMllibsAfterConvertingThePenalties() {
    Dataset<Row> data = TABLE.inOrder(3);
    LinearRegressionModel expected =
        new LinearRegression()
            .setWeightCol("weight")
            .setStandardization(false)
            .setRegParam(0.02)
            .setElasticNetParam(0.25)
            .setTol(0)
            .setMaxIter(1000)
            .fit(data);
    SketchedLinearRegressionModel model =
        new SketchedLinearRegression()
            .setWeightCol("weight")
            .setL1Penalty(TOTAL_WEIGHT * 0.02 * 0.25)
            .setRidge(TOTAL_WEIGHT * 0.02 * 0.75 / labelDeviation())
            .fit(data);
    assertThat(model.coefficients().toArray())
        .containsExactly(expected.coefficients().toArray(), within(1e-6));
    assertThat(model.intercept()).isCloseTo(expected.intercept(), within(1e-6));
    assertThat(numbers(model.transform(data), "prediction"))
        .containsExactly(numbers(expected.transform(data), "prediction"), within(1e-5));
  }

  private static double labelDeviation() {
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < TABLE.labels.length; i++) {
      sum += TABLE.weights[i] * TABLE.labels[i];
      squares += TABLE.weights[i] * TABLE.labels[i] * TABLE.labels[i];
    }
    return Math.sqrt(squares / TOTAL_WEIGHT - Math.pow(sum / TOTAL_WEIGHT, 2));
  }

  @Test
  void logisticRegressionEqualsMllibsAfterConvertingThePenalties() {
    Dataset<Row> data = TABLE.inOrder(1);
    LogisticRegressionModel expected =
        new LogisticRegression()
            .setLabelCol("class")
            .setWeightCol("weight")
            .setStandardization(false)
            .setRegParam(0.02)
            .setElasticNetParam(0.25)
            .setTol(1e-12)
            .fit(data);
    SketchedLogisticRegressionModel model =
        new SketchedLogisticRegression()
            .setLabelCol("class")
            .setWeightCol("weight")
            .setL1Penalty(TOTAL_WEIGHT * 0.02 * 0.25)
            .setRidge(TOTAL_WEIGHT * 0.02 * 0.75)
            .fit(data);
    Row ours = model.transform(data).first();
    Row theirs = expected.transform(data).first();
    assertThat(model.coefficients().toArray())
        .containsExactly(expected.coefficients().toArray(), within(1e-4));
    for (String column : List.of("rawPrediction", "probability")) {
      assertThat(ours.<Vector>getAs(column).toArray())
          .containsExactly(theirs.<Vector>getAs(column).toArray(), within(1e-4));
    }
    assertThat(numbers(model.transform(data), "prediction"))
        .containsExactly(numbers(expected.transform(data), "prediction"));
    assertThat(numbers(model.setThresholds(new double[] {0, 1}).transform(data), "prediction"))
        .containsOnly(0);
  }

  private static double[] numbers(Dataset<Row> data, String column) {
    return data.select(column).collectAsList().stream().mapToDouble(r -> r.getDouble(0)).toArray();
  }

  @Test
  void constraintsAndSketchesReachTheSolver() {
    int cached = LocalSpark.cachedRdds();
    Problem problem = Problem.leastSquares(TABLE.a, TABLE.labels);
    SketchedLinearRegressionModel inBall =
        new SketchedLinearRegression()
            .setFitIntercept(false)
            .setL1Radius(0.3)
            .setNonnegative(true)
            .setSketch("sjlt")
            .setSketchRows("20d")
            .fit(TABLE.shuffled(3));
    assertThat(inBall.coefficients().toArray())
        .containsExactly(
            Solver.create().solve(problem.inL1Ball(0.3).nonnegative()).x(), within(1e-8));
    assertThat(inBall.intercept()).isZero();
    assertThat(inBall.summary().sketch()).isEqualTo("sjlt");

    SketchedLogisticRegressionModel inSphere =
        new SketchedLogisticRegression()
            .setLabelCol("class")
            .setNuclearRadius(0.2)
            .setSketch("none")
            .fit(TABLE.shuffled(3));
    assertThat(Table.norm(inSphere.coefficients().toArray())).isCloseTo(0.2, within(1e-9));
    assertThat(LocalSpark.cachedRdds()).isEqualTo(cached);
  }

  @Test
  void aSketchFileIsUsedFromAPathOrAUri() {
    double[] expected =
        Solver.create().solve(Problem.leastSquares(TABLE.a, TABLE.labels).withIntercept()).x();
    for (String location : List.of(sketchFile(), Path.of(sketchFile()).toUri().toString())) {
      SketchedLinearRegressionModel model =
          new SketchedLinearRegression()
              .setSketchFile(location)
              .setRowIndexCol("row")
              .fit(TABLE.shuffled(4));
      assertThat(model.summary().sketch()).isEqualTo("learned");
      assertThat(TABLE.distance(model.coefficients().toArray(), expected)).isLessThan(3e-10);
    }
  }

  @Test
  void aKeyColumnFindsTheRowsOfASketchWithKeys() {
    String file = folder.resolve("keyed.safetensors").toString();
    TABLE
        .sketch(60)
        .withRowKeys(RowKeys.of(IntStream.range(10, 410).toArray()))
        .save(Path.of(file));
    SketchedLinearRegression keyed =
        new SketchedLinearRegression().setSketchFile(file).setRowKeyCol("row");
    SketchedLinearRegressionModel model = keyed.fit(TABLE.shuffled(3));

    Problem local =
        Problem.leastSquares(TABLE.a, TABLE.labels)
            .withIntercept()
            .withRowKeys(RowKeys.of(IntStream.range(0, 400).toArray()));
    Solution expected =
        Solver.builder().sketch(LearnedSketch.load(Path.of(file))).build().solve(local);
    SketchHealth health = model.sketchHealth().orElseThrow();
    assertThat(TABLE.distance(model.coefficients().toArray(), expected.x())).isLessThan(3e-10);
    assertThat(health.unknownRows()).isEqualTo(10);
    assertThat(health.contraction())
        .isCloseTo(expected.sketchHealth().orElseThrow().contraction(), within(1e-6));

    assertRefused(keyed.setRowKeyCol("class"), "rows have the key");
    assertRefused(keyed.setRowKeyCol("label"), "must hold text or whole numbers");
    assertRefused(learned(file), "set rowKeyCol");
  }

  @Test
  void sparkThreeIsRefusedByVersion() {
    SparkVersion.require("4.0.0-preview2");
    assertThatThrownBy(() -> SparkVersion.require("3.5.5")).hasMessageContaining("needs Spark 4.0");
  }

  @Test
  void paramsThatCannotWorkAreRefused() throws IOException {
    String damaged = Files.writeString(folder.resolve("bad"), "not a sketch").toUri().toString();
    assertRefused(new SketchedLinearRegression().setSketchFile(sketchFile()), "needs rowIndexCol");
    assertRefused(learned(sketchFile()).setSketch("sjlt"), "both set");
    assertRefused(learned(damaged), damaged + ": ");
    assertRefused(learned(damaged + "x"), "cannot be read");
    assertRefused(learned(sketchFile()).setRowIndexCol("class"), "is a duplicate");
    assertRefused(new SketchedLinearRegression().setSketchRows("6d"), "sketchRows needs");
    assertRefused(new SketchedLinearRegression().setL1Radius(1).setL1Penalty(1), "combined");
    assertRefused(new SketchedLogisticRegression(), "the labels must be 0 and 1");
    assertThatThrownBy(() -> new SketchedLinearRegression().setRidge(-1))
        .isInstanceOf(IllegalArgumentException.class);
  }

  private static SketchedLinearRegression learned(String file) {
    return new SketchedLinearRegression().setSketchFile(file).setRowIndexCol("row");
  }

  private static void assertRefused(Predictor<?, ?, ?> estimator, String message) {
    assertThatThrownBy(() -> estimator.fit(TABLE.inOrder(2)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anUnconvergedFitThrowsUnlessAllowedAndThenSaysSo() {
    Dataset<Row> data = TABLE.inOrder(2);
    SketchedLinearRegression hasty =
        new SketchedLinearRegression().setSketch("countsketch").setMaxIter(1);
    assertThatThrownBy(() -> hasty.fit(data))
        .isInstanceOf(NotConvergedException.class)
        .hasMessageContaining("raise maxIter");
    SketchedLinearRegressionModel model = hasty.setAllowUnconverged(true).fit(data);
    assertThat(model.summary().status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(model.summary().warnings()).anyMatch(text -> text.contains("did not converge"));
    assertThatThrownBy(() -> model.predict(Vectors.zeros(2)))
        .hasMessage("the model takes 6 features, but a row has 2");
  }

  @Test
  void separableClassesThrow() {
    Dataset<Row> data =
        TABLE
            .inOrder(2)
            .withColumn(
                "label", vector_to_array(col("features"), "float64").getItem(0).gt(0).cast("int"));
    assertThatExceptionOfType(NotConvergedException.class)
        .isThrownBy(() -> new SketchedLogisticRegression().fit(data))
        .matches(e -> e.status() == Status.SEPARABLE);
  }

  @Test
  void anInterruptedFitGivesNoModel() {
    Dataset<Row> data = TABLE.inOrder(2);
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> new SketchedLinearRegression().setAllowUnconverged(true).fit(data))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void aBadWeightColumnIsInvalidInput() {
    Dataset<Row> data = Table.small().inOrder(1);
    Map.of("absent", "does not name one column", "features", "must hold numbers")
        .forEach(
            (column, message) -> {
              for (Predictor<?, ?, ?> estimator :
                  List.of(
                      new SketchedLinearRegression().setWeightCol(column),
                      new SketchedLogisticRegression().setWeightCol(column))) {
                Pipeline pipeline = new Pipeline().setStages(new PipelineStage[] {estimator});
                assertThatThrownBy(() -> estimator.fit(data))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining(message);
                assertThatThrownBy(() -> pipeline.fit(data))
                    .isInstanceOf(InvalidInputException.class);
              }
            });
  }

  @Test
  void theWeightsMayBeAFieldOfAStruct() {
    Table table = Table.small();
    Dataset<Row> data = table.inOrder(1).withColumn("s", expr("struct(weight as w)"));
    var linear = new SketchedLinearRegression().setFitIntercept(false).setWeightCol("s.w");
    SketchedLinearRegressionModel model = linear.fit(data);
    Problem squares = Problem.leastSquares(table.a, table.labels).withWeights(table.weights);
    assertThat(model.coefficients().toArray())
        .containsExactly(Solver.create().solve(squares).x(), within(1e-7));
    assertThat(model.getWeightCol()).isEqualTo("s.w");
    assertThat(model.parent()).isSameAs(linear);

    var logistic = new SketchedLogisticRegression().setFitIntercept(false).setWeightCol("s.w");
    Problem odds = Problem.logistic(table.a, table.classes).withWeights(table.weights);
    assertThat(logistic.setLabelCol("class").setRidge(1).fit(data).coefficients().toArray())
        .containsExactly(Solver.create().solve(odds.withRidge(1)).x(), within(1e-7));
  }
}
