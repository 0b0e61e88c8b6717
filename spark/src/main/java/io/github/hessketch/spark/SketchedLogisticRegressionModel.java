package io.github.hessketch.spark;

import io.github.hessketch.inference.SketchHealth;
import io.github.hessketch.spark.internal.input.OffsetFeature;
import java.util.Arrays;
import java.util.Optional;
import org.apache.spark.ml.classification.ProbabilisticClassificationModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import scala.Tuple3;

/** What {@link SketchedLogisticRegression} fits. The log-odds of label 1 are a'x + c. */
public final class SketchedLogisticRegressionModel
    extends ProbabilisticClassificationModel<Vector, SketchedLogisticRegressionModel>
    implements SolverParams, MLWritable {
  private static final long serialVersionUID = 1L;

  private final Uid uid;
  private final Fit fit;

  SketchedLogisticRegressionModel(Uid uid, Fit fit) {
    this.uid = uid;
    this.fit = fit;
    EstimatorFit.setDefaults(this);
  }

  /** Returns what loads a saved model. */
  public static MLReader<SketchedLogisticRegressionModel> read() {
    return ModelFiles.reader(
        SketchedLogisticRegressionModel.class, SketchedLogisticRegressionModel::new);
  }

  /** Loads a saved model. */
  public static SketchedLogisticRegressionModel load(String path) {
    return read().load(path);
  }

  /** Returns x. */
  public Vector coefficients() {
    return fit.coefficients().copy();
  }

  /** Returns c, which is 0 if no intercept was fitted. */
  public double intercept() {
    return fit.intercept();
  }

  /** Returns how the fit went. It is saved with the model. */
  public FitSummary summary() {
    return fit.summary();
  }

  /** Returns how well a sketch file served the fit. It is not saved with the model. */
  public Optional<SketchHealth> sketchHealth() {
    return Optional.ofNullable(fit.health());
  }

  @Override
  public String uid() {
    return Uid.text(uid);
  }

  @Override
  public int numFeatures() {
    return fit.coefficients().size();
  }

  @Override
  public int numClasses() {
    return 2;
  }

  @Override
  public Vector predictRaw(Vector features) {
    double margin = fit.margin(features);
    return Vectors.dense(new double[] {-margin, margin});
  }

  @Override
  public Vector raw2probabilityInPlace(Vector raw) {
    double[] values = raw.toArray();
    Arrays.setAll(values, label -> 1 / (1 + Math.exp(-values[label])));
    return Vectors.dense(values);
  }

  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    if (getOffsetCol().isEmpty()) {
      return super.transform(data);
    }
    var extended =
        new SketchedLogisticRegressionModel(Uid.announce(uid()), fit.withOffsetFeature());
    return OffsetFeature.transform(
        data,
        getOffsetCol(),
        numFeatures(),
        copyValues(extended, new ParamMap().put(offsetCol().w(""))));
  }

  @Override
  public SketchedLogisticRegressionModel copy(ParamMap extra) {
    return copyValues(new SketchedLogisticRegressionModel(Uid.announce(uid()), fit), extra)
        .setParent(parent());
  }

  /** Spark's own. Two base classes declare it with types that only a raw one can reconcile. */
  @Override
  @SuppressWarnings({"rawtypes", "unchecked"})
  public Tuple3 findSummaryModel() {
    return super.findSummaryModel();
  }

  @Override
  public MLWriter write() {
    return ModelFiles.writer(this, fit);
  }

  /** A model that an earlier version serialised lacks the defaults of later params. */
  private Object readResolve() {
    return hasParam(rowKeyCol().name()) ? this : copy(ParamMap.empty());
  }
}
