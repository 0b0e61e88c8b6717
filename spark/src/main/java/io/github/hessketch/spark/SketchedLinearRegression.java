package io.github.hessketch.spark;

import io.github.hessketch.spark.internal.input.LossNames;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.Regressor;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Regression on a linear predictor in Spark ML. It minimises Σ wᵢ ℓ(aᵢ'x + c, bᵢ) for the loss of
 * {@link LossParams}, squared by default, under the penalties and constraints of {@link
 * SolverParams}. A fit that does not converge throws {@link NotConvergedException}.
 */
public final class SketchedLinearRegression
    extends Regressor<Vector, SketchedLinearRegression, SketchedLinearRegressionModel>
    implements SolverSetters<SketchedLinearRegression>, LossParams, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final Uid uid;

  /** Makes an estimator with the default params. */
  public SketchedLinearRegression() {
    this(Identifiable.randomUID("sketchedLinReg"));
  }

  /** Makes one with a given identity, as Spark does to copy and to load. */
  public SketchedLinearRegression(String uid) {
    this(Uid.announce(uid));
  }

  private SketchedLinearRegression(Uid uid) {
    this.uid = uid;
    EstimatorFit.setDefaults(this);
  }

  /** Returns what loads a saved estimator. */
  public static MLReader<SketchedLinearRegression> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads a saved estimator. */
  public static SketchedLinearRegression load(String path) {
    return read().load(path);
  }

  /** Sets {@link #loss}. */
  public SketchedLinearRegression setLoss(String value) {
    set(loss().w(value));
    return this;
  }

  /** Sets {@link #huberDelta}. */
  public SketchedLinearRegression setHuberDelta(double value) {
    set(huberDelta().w(value));
    return this;
  }

  /** Sets {@link #tweediePower}. */
  public SketchedLinearRegression setTweediePower(double value) {
    set(tweediePower().w(value));
    return this;
  }

  @Override
  public String uid() {
    return Uid.text(uid);
  }

  /** Leaves the weights to {@link #train}, which also finds a field of a struct. */
  @Override
  public StructType transformSchema(StructType schema) {
    return getWeightCol().isEmpty()
        ? super.transformSchema(schema)
        : copy(ParamMap.empty()).setWeightCol("").transformSchema(schema);
  }

  /** Spark's own, without its casts: they know no nested column, and {@link #train} has its own. */
  @Override
  public SketchedLinearRegressionModel fit(Dataset<?> data) {
    transformSchema(data.schema());
    return copyValues(train(data).setParent(this), ParamMap.empty());
  }

  @Override
  public SketchedLinearRegressionModel train(Dataset<?> data) {
    return new SketchedLinearRegressionModel(
        Uid.announce(uid()),
        EstimatorFit.run(this, this, LossNames.resolve(getLoss(), this), data));
  }

  @Override
  public SketchedLinearRegression copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  /** An estimator that an earlier version serialised lacks the defaults of later params. */
  private Object readResolve() {
    return copy(ParamMap.empty());
  }
}
