package io.github.hessketch.spark;

import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.RegressionModel;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;

/** What {@link SketchedLinearRegression} fits. It predicts a'x + c. */
public final class SketchedLinearRegressionModel
    extends RegressionModel<Vector, SketchedLinearRegressionModel>
    implements SolverParams, MLWritable {
  private static final long serialVersionUID = 1L;

  private final Uid uid;
  private final Fit fit;

  SketchedLinearRegressionModel(Uid uid, Fit fit) {
    this.uid = uid;
    this.fit = fit;
    EstimatorFit.setDefaults(this);
  }

  /** Returns what loads a saved model. */
  public static MLReader<SketchedLinearRegressionModel> read() {
    return ModelFiles.reader(
        SketchedLinearRegressionModel.class, SketchedLinearRegressionModel::new);
  }

  /** Loads a saved model. */
  public static SketchedLinearRegressionModel load(String path) {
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

  @Override
  public String uid() {
    return Uid.text(uid);
  }

  @Override
  public int numFeatures() {
    return fit.coefficients().size();
  }

  @Override
  public double predict(Vector features) {
    return fit.margin(features);
  }

  @Override
  public SketchedLinearRegressionModel copy(ParamMap extra) {
    return copyValues(new SketchedLinearRegressionModel(Uid.announce(uid()), fit), extra)
        .setParent(parent());
  }

  @Override
  public MLWriter write() {
    return ModelFiles.writer(this, fit);
  }
}
