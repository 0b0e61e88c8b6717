package io.github.hessketch.spark;

import io.github.hessketch.inference.Loss;
import org.apache.spark.ml.classification.ProbabilisticClassifier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;

/**
 * Logistic regression in Spark ML, for the labels 0 and 1 or proportions between them. With pᵢ =
 * aᵢ'x + c it minimises Σ wᵢ (log(1 + exp(pᵢ)) − bᵢ pᵢ), under the penalties and constraints of
 * {@link SolverParams}. A fit that does not converge throws {@link NotConvergedException}.
 */
public final class SketchedLogisticRegression
    extends ProbabilisticClassifier<
        Vector, SketchedLogisticRegression, SketchedLogisticRegressionModel>
    implements SolverSetters<SketchedLogisticRegression>, DefaultParamsWritable {
  private static final long serialVersionUID = 1L;

  private final Uid uid;

  /** Makes an estimator with the default params. */
  public SketchedLogisticRegression() {
    this(Identifiable.randomUID("sketchedLogReg"));
  }

  /** Makes one with a given identity, as Spark does to copy and to load. */
  public SketchedLogisticRegression(String uid) {
    this(Uid.announce(uid));
  }

  private SketchedLogisticRegression(Uid uid) {
    this.uid = uid;
    EstimatorFit.setDefaults(this);
  }

  /** Returns what loads a saved estimator. */
  public static MLReader<SketchedLogisticRegression> read() {
    return new DefaultParamsReader<>();
  }

  /** Loads a saved estimator. */
  public static SketchedLogisticRegression load(String path) {
    return read().load(path);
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
  public SketchedLogisticRegressionModel fit(Dataset<?> data) {
    transformSchema(data.schema());
    return copyValues(train(data).setParent(this), ParamMap.empty());
  }

  @Override
  public SketchedLogisticRegressionModel train(Dataset<?> data) {
    return new SketchedLogisticRegressionModel(
        Uid.announce(uid()), EstimatorFit.run(this, this, Loss.LOGISTIC, data));
  }

  @Override
  public SketchedLogisticRegression copy(ParamMap extra) {
    return defaultCopy(extra);
  }

  /** An estimator that an earlier version serialised lacks the defaults of later params. */
  private Object readResolve() {
    return copy(ParamMap.empty());
  }
}
