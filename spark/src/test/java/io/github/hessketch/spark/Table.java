package io.github.hessketch.spark;

import io.github.hessketch.data.Synthetic;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A seeded synthetic problem, both in this JVM and as a dataset. */
final class Table {
  /** How the vectors are stored. */
  enum Layout {
    DENSE,
    SPARSE,
    /** Runs of dense and of sparse vectors, so that blocks of both kinds arise. */
    MIXED
  }

  static final StructType SCHEMA =
      new StructType()
          .add("features", SQLDataTypes.VectorType())
          .add("label", DataTypes.DoubleType)
          .add("class", DataTypes.IntegerType)
          .add("count", DataTypes.DoubleType)
          .add("weight", DataTypes.DoubleType)
          .add("row", DataTypes.LongType);

  final LocalMatrix a;
  final double[] labels;
  final double[] classes;
  final double[] counts;
  final double[] weights;
  private final Layout layout;

  Table(int rows, int columns, double condition, Layout layout) {
    this.layout = layout;
    a =
        layout == Layout.DENSE
            ? Synthetic.dense(rows, columns, condition, 1)
            : Synthetic.sparse(rows, columns, 0.25, condition, 1);
    labels = Arrays.stream(Synthetic.targets(a, 0.3, 2)).map(b -> b + 1).toArray();
    classes = Arrays.stream(Synthetic.logisticLabels(a, 3)).map(b -> Math.max(0, b)).toArray();
    counts = Synthetic.poissonCounts(a, 4);
    weights = new Random(5).ints(rows, 0, 4).asDoubleStream().toArray();
  }

  static Table small() {
    return new Table(400, 6, 10, Layout.DENSE);
  }

  List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < a.rowCount(); i++) {
      double[] entries = new double[a.columns()];
      a.copyRow(i, entries);
      boolean dense = layout == Layout.DENSE || (layout == Layout.MIXED && i / 150 % 3 == 0);
      Vector vector = dense ? Vectors.dense(entries) : Vectors.dense(entries).toSparse();
      rows.add(
          RowFactory.create(vector, labels[i], (int) classes[i], counts[i], weights[i], (long) i));
    }
    return rows;
  }

  Dataset<Row> inOrder(int partitions) {
    return dataset(LocalSpark.session(), rows(), partitions);
  }

  Dataset<Row> shuffled(int partitions) {
    List<Row> rows = rows();
    Collections.shuffle(rows, new Random(partitions));
    return dataset(LocalSpark.session(), rows, partitions);
  }

  static Dataset<Row> dataset(SparkSession spark, List<Row> rows, int partitions) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    return spark.createDataFrame(context.parallelize(rows, partitions), SCHEMA);
  }

  /** Returns a sketch for these rows, with random positions and values of unequal size. */
  LearnedSketch sketch(int sketchRows) {
    Random random = new Random(6);
    int[] positions = random.ints(a.rowCount(), 0, sketchRows).toArray();
    double[] values =
        random.doubles(a.rowCount(), -0.2, 0.2).map(v -> v + Math.copySign(0.9, v)).toArray();
    return LearnedSketch.of(sketchRows, new int[][] {positions}, new double[][] {values});
  }

  /** Returns ‖A(x − y)‖ / ‖b‖, which the tolerance bounds. */
  double distance(double[] x, double[] y) {
    double[] difference = new double[x.length];
    Arrays.setAll(difference, j -> x[j] - y[j]);
    return norm(a.multiply(difference)) / norm(labels);
  }

  static double norm(double[] vector) {
    return Vectors.norm(Vectors.dense(vector), 2);
  }
}
