package io.github.hessketch.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.inference.Status;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Opens what version 0.1.0 saved after fitting these six synthetic rows. */
class ReleasedModelsTest {
  private static final Path FOLDER = Path.of("src", "test", "resources", "models-0.1.0");

  private static Dataset<Row> table;
  private static Dataset<Row> assembled;

  @BeforeAll
  static void makeRows() {
    table =
        LocalSpark.session()
            .sql(
                "select * from values (1, 2, 4, 1, 1), (2, 1, 3, 0, 2), (3, 5, 9, 1, 1),"
                    + " (4, 3, 8, 0, 3), (5, 8, 12, 0, 1), (6, 4, 11, 1, 2)"
                    + " t(u, v, label, class, weight)");
    assembled =
        new VectorAssembler()
            .setInputCols(new String[] {"u", "v"})
            .setOutputCol("features")
            .transform(table);
  }

  private static String path(String name) {
    return FOLDER.resolve(name).toString();
  }

  /** Spark's own classes deserialise only in the version that wrote them. */
  private static <M> List<M> withSerialized(M loaded, Class<M> type, String name)
      throws IOException, ClassNotFoundException {
    if (!LocalSpark.session().version().equals("4.3.0")) {
      return List.of(loaded);
    }
    try (var in = new ObjectInputStream(Files.newInputStream(FOLDER.resolve(name)))) {
      return List.of(loaded, type.cast(in.readObject()));
    }
  }

  private static void assertFitted(Dataset<Row> predicted, double accuracy) {
    assertThat(predicted.first().<Double>getAs("fitted"))
        .isCloseTo(3.457401291097433, within(accuracy));
  }

  private static void assertProbability(Dataset<Row> predicted, double accuracy) {
    assertThat(predicted.first().<Vector>getAs("probability").apply(1))
        .isCloseTo(0.5702578708019218, within(accuracy));
  }

  @Test
  void aLinearModel() throws IOException, ClassNotFoundException {
    for (var model :
        withSerialized(
            SketchedLinearRegressionModel.load(path("linear")),
            SketchedLinearRegressionModel.class,
            "linear.ser")) {
      assertThat(model.coefficients().toArray())
          .containsExactly(1.1587599459540607, 0.7956763248761448);
      assertThat(model.intercept()).isEqualTo(0.7072886953910827);
      assertThat(model.summary())
          .isEqualTo(
              new FitSummary(
                  Status.CONVERGED, 0, 3, 2.175593004053445, 2, "none", "vector", List.of()));
      assertThat(model.getRidge()).isEqualTo(0.5);
      assertThat(model.getWeightCol()).isEqualTo("weight");
      assertThat(model.getSeed()).isEqualTo(1L << 40);
      assertThat(model.getL1Radius()).isInfinite();
      assertFitted(model.transform(assembled), 1e-14);
    }
  }

  @Test
  void aLogisticModel() throws IOException, ClassNotFoundException {
    for (var model :
        withSerialized(
            SketchedLogisticRegressionModel.load(path("logistic")),
            SketchedLogisticRegressionModel.class,
            "logistic.ser")) {
      assertThat(model.coefficients().toArray())
          .containsExactly(-0.09974921040463364, -0.018265217235315864);
      assertThat(model.getL1Radius()).isEqualTo(0.25);
      assertThat(model.getSketch()).isEqualTo("sjlt");
      assertThat(model.getSketchRows()).isEqualTo("8d");
      assertThat(model.getMaxIter()).isEqualTo(200);
      assertProbability(model.transform(assembled), 1e-14);
    }
  }

  @Test
  void aFittedPipeline() {
    Dataset<Row> predicted = PipelineModel.load(path("pipeline")).transform(table);
    assertFitted(predicted, 1e-14);
    assertProbability(predicted, 1e-14);
  }

  @Test
  void aPipelineOfEstimatorsFitsTheSameModels() {
    Dataset<Row> predicted = Pipeline.load(path("plan")).fit(table.coalesce(1)).transform(table);
    assertFitted(predicted, 1e-8);
    assertProbability(predicted, 1e-8);
  }

  @Test
  void serialisedEstimatorsFitTheSameModels() throws IOException, ClassNotFoundException {
    var stages = Pipeline.load(path("plan")).getStages();
    Dataset<Row> rows = assembled.coalesce(1);
    for (var linear :
        withSerialized(
            (SketchedLinearRegression) stages[1],
            SketchedLinearRegression.class,
            "linear-estimator.ser")) {
      assertFitted(linear.fit(rows).transform(rows), 1e-8);
    }
    for (var logistic :
        withSerialized(
            (SketchedLogisticRegression) stages[2],
            SketchedLogisticRegression.class,
            "logistic-estimator.ser")) {
      assertProbability(logistic.fit(rows).transform(rows), 1e-8);
    }
  }

  /** Spark lists the params on first use, so this one claims to have the later ones already. */
  @Test
  void aSerialisedEstimatorWithNothingSetGainsTheLaterDefaults()
      throws IOException, ClassNotFoundException {
    for (var estimator :
        withSerialized(
            new SketchedLinearRegression("untouched"),
            SketchedLinearRegression.class,
            "untouched-estimator.ser")) {
      assertThat(estimator.uid()).isEqualTo("untouched");
      assertThat(estimator.getLoss()).isEqualTo("squared");
      assertThat(estimator.getLowerBounds()).containsExactly(Double.NEGATIVE_INFINITY);
    }
  }
}
