package io.github.hessketch.spark;

import io.github.hessketch.inference.Status;
import io.github.hessketch.spark.internal.input.SparkVersion;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/** Saves a model as MLlib does: its params in "metadata", and one row of Parquet in "data". */
final class ModelFiles {
  private static final StructType SCHEMA =
      new StructType()
          .add("coefficients", SQLDataTypes.VectorType())
          .add("intercept", DataTypes.DoubleType)
          .add("status", DataTypes.StringType)
          .add("iterations", DataTypes.IntegerType)
          .add("passes", DataTypes.IntegerType)
          .add("objective", DataTypes.DoubleType)
          .add("rank", DataTypes.IntegerType)
          .add("sketch", DataTypes.StringType)
          .add("kernels", DataTypes.StringType)
          .add("warnings", DataTypes.createArrayType(DataTypes.StringType));

  private ModelFiles() {}

  static MLWriter writer(Params model, Fit fit) {
    return new MLWriter() {
      @Override
      public void saveImpl(String path) {
        DefaultParamsWriter.saveMetadata(model, path, sparkSession());
        sparkSession().createDataFrame(List.of(row(fit)), SCHEMA).write().parquet(data(path));
      }
    };
  }

  static <M extends Params> MLReader<M> reader(Class<M> type, BiFunction<Uid, Fit, M> constructor) {
    SparkVersion.require();
    return new MLReader<>() {
      @Override
      public M load(String path) {
        var metadata = DefaultParamsReader.loadMetadata(path, sparkSession(), type.getName());
        Fit fit = fit(sparkSession().read().schema(SCHEMA).parquet(data(path)).first());
        M model = constructor.apply(Uid.announce(metadata.uid()), fit);
        metadata.getAndSetParams(model, Option.empty());
        return model;
      }
    };
  }

  private static String data(String path) {
    return new org.apache.hadoop.fs.Path(path, "data").toString();
  }

  private static Row row(Fit fit) {
    FitSummary summary = fit.summary();
    return RowFactory.create(
        fit.coefficients(),
        fit.intercept(),
        summary.status().name(),
        summary.iterations(),
        summary.passes(),
        summary.objective(),
        summary.rank(),
        summary.sketch(),
        summary.kernels(),
        summary.warnings().toArray(new String[0]));
  }

  private static Fit fit(Row row) {
    FitSummary summary =
        new FitSummary(
            Status.valueOf(row.getString(2)),
            row.getInt(3),
            row.getInt(4),
            row.getDouble(5),
            row.getInt(6),
            row.getString(7),
            row.getString(8),
            row.getList(9));
    return new Fit((Vector) row.get(0), row.getDouble(1), summary, null);
  }
}
