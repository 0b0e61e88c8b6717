package io.github.hessketch.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.hessketch.inference.Status;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PipelineTest {
  private static final Table TABLE = Table.small();

  @TempDir Path folder;

  private String path(String name) {
    return folder.resolve(name).toString();
  }

  @Test
  void aPipelineOfBothEstimatorsIsSavedAndLoadedBeforeAndAfterFitting() throws IOException {
    Dataset<Row> data = TABLE.inOrder(2);
    SketchedLinearRegression linear =
        new SketchedLinearRegression().setRidge(0.5).setSeed(1L << 40).setPredictionCol("fitted");
    VectorAssembler assembler =
        new VectorAssembler().setInputCols(new String[] {"fitted", "count"}).setOutputCol("both");
    SketchedLogisticRegression logistic =
        new SketchedLogisticRegression()
            .setFeaturesCol("both")
            .setLabelCol("class")
            .setSketch("countsketch")
            .setMaxIter(1)
            .setAllowUnconverged(true);
    new Pipeline().setStages(new PipelineStage[] {linear, assembler, logistic}).save(path("plan"));

    PipelineModel fitted = Pipeline.load(path("plan")).fit(data);
    fitted.save(path("model"));
    PipelineModel loaded = PipelineModel.load(path("model"));

    assertThat(loaded.transform(data).select("fitted", "probability").collectAsList())
        .isEqualTo(fitted.transform(data).select("fitted", "probability").collectAsList());
    var first = (SketchedLinearRegressionModel) loaded.stages()[0];
    assertThat(first.uid()).isEqualTo(linear.uid());
    assertThat(first.getRidge()).isEqualTo(0.5);
    assertThat(first.getSeed()).isEqualTo(1L << 40);
    assertThat(first.getL1Radius()).isInfinite();
    var last = (SketchedLogisticRegressionModel) loaded.stages()[2];
    assertThat(last.summary())
        .isEqualTo(((SketchedLogisticRegressionModel) fitted.stages()[2]).summary());
    assertThat(last.summary().status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThatThrownBy(
            () -> SketchedLogisticRegressionModel.load(path("model/stages/0_" + linear.uid())))
        .hasMessageContaining("SketchedLinearRegressionModel");
  }

  @Test
  void crossValidationPicksARadiusWithALearnedSketchAndIsSaved() throws IOException {
    TABLE.sketch(150).save(Path.of(path("sketch")));
    SketchedLinearRegression linear =
        new SketchedLinearRegression()
            .setSketchFile(path("sketch"))
            .setRowIndexCol("row")
            .setAllowMissingRows(true)
            .setTol(1e-4);
    new CrossValidator()
        .setEstimator(linear)
        .setEstimatorParamMaps(
            new ParamGridBuilder().addGrid(linear.l1Radius(), new double[] {0.01, 100}).build())
        .setEvaluator(new RegressionEvaluator())
        .setNumFolds(2)
        .setParallelism(2)
        .fit(TABLE.shuffled(2))
        .save(path("tuned"));

    CrossValidatorModel tuned = CrossValidatorModel.load(path("tuned"));
    var best = (SketchedLinearRegressionModel) tuned.bestModel();
    assertThat(best.getL1Radius()).isEqualTo(100);
    assertThat(best.summary().sketch()).isEqualTo("learned");
    assertThat(tuned.avgMetrics()[1]).isLessThan(tuned.avgMetrics()[0] / 2);
  }

  @Test
  void crossValidationPicksAPenaltyForLogisticRegression() {
    SketchedLogisticRegression logistic =
        new SketchedLogisticRegression().setLabelCol("class").setTol(1e-4);
    CrossValidatorModel tuned =
        new CrossValidator()
            .setEstimator(logistic)
            .setEstimatorParamMaps(
                new ParamGridBuilder()
                    .addGrid(logistic.l1Penalty(), new double[] {1e6, 0.1})
                    .build())
            .setEvaluator(new BinaryClassificationEvaluator().setLabelCol("class"))
            .setNumFolds(2)
            .fit(TABLE.inOrder(1));
    assertThat(((SketchedLogisticRegressionModel) tuned.bestModel()).getL1Penalty()).isEqualTo(0.1);
    assertThat(tuned.avgMetrics()[0]).isEqualTo(0.5);
  }

  @Test
  void aCopyKeepsItsIdentityAndLeavesTheOriginalAlone() {
    SketchedLinearRegression original = new SketchedLinearRegression().setRidge(1);
    SketchedLinearRegression copy = original.copy(new ParamMap().put(original.ridge().w(2)));
    assertThat(copy.uid()).isEqualTo(original.uid());
    assertThat(copy.getRidge()).isEqualTo(2);
    assertThat(original.getRidge()).isEqualTo(1);
    assertThat(copy.params()).allMatch(copy::hasDefault);
  }
}
