package io.github.hessketch.spark;

import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.SketchHealth;
import io.github.hessketch.spark.internal.input.LossNames;
import io.github.hessketch.spark.internal.input.OffsetFeature;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.RegressionModel;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * What {@link SketchedLinearRegression} fits. It predicts the loss's mean at a'x + c, which for the
 * Poisson, gamma and Tweedie losses is its exponential. {@code transform} adds the offset column to
 * a'x + c, and {@link #predict} takes an offset of 0.
 */
public final class SketchedLinearRegressionModel
    extends RegressionModel<Vector, SketchedLinearRegressionModel>
    implements SolverParams, LossParams, MLWritable {
  private static final long serialVersionUID = 1L;

  private final Uid uid;
  private final Fit fit;

  /** Kept, so that a user's class is not looked up for each row. */
  private transient volatile Map.@Nullable Entry<String, RowLoss> namedLoss;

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
  public double predict(Vector features) {
    String name = getLoss();
    Map.Entry<String, RowLoss> known = namedLoss;
    if (known == null || !known.getKey().equals(name)) {
      known = Map.entry(name, LossNames.resolve(name, this));
      namedLoss = known;
    }
    return known.getValue().mean(fit.margin(features));
  }

  @Override
  public Dataset<Row> transform(Dataset<?> data) {
    if (getOffsetCol().isEmpty()) {
      return super.transform(data);
    }
    var extended = new SketchedLinearRegressionModel(Uid.announce(uid()), fit.withOffsetFeature());
    return OffsetFeature.transform(
        data,
        getOffsetCol(),
        numFeatures(),
        copyValues(extended, new ParamMap().put(offsetCol().w(""))));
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

  /** A model that an earlier version serialised lacks the defaults of later params. */
  private Object readResolve() {
    return hasParam(rowKeyCol().name()) ? this : copy(ParamMap.empty());
  }
}
