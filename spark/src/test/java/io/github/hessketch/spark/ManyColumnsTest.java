package io.github.hessketch.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Synthetic rows whose columns are nearly all zero, so that the others give a reference. */
class ManyColumnsTest {
  private static final int FILLED = 12;

  @ParameterizedTest
  @CsvSource({
    "SQUARED, 600, false, 0, 3",
    "LOGISTIC, 20000, true, 0, 1",
    "LOGISTIC, 20000, true, 20, 0"
  })
  void needNoDenseFactor(Loss loss, int columns, boolean sparse, double ridge, double l1) {
    Random random = new Random(1);
    double[][] narrow = new double[50][FILLED];
    double[] b = new double[narrow.length];
    List<Row> rows = new ArrayList<>();
    int stride = columns / FILLED;
    for (int i = 0; i < b.length; i++) {
      double[] wide = new double[columns];
      for (int j = 0; j < FILLED; j++) {
        narrow[i][j] = random.nextBoolean() ? random.nextGaussian() : 0;
        wide[j * stride] = narrow[i][j];
      }
      b[i] = narrow[i][1] - narrow[i][7] > random.nextGaussian() ? 1 : 0;
      Vector features = sparse ? Vectors.dense(wide).toSparse() : Vectors.dense(wide);
      rows.add(RowFactory.create(features, b[i], 0, 0.0, 1.0, 0L));
    }
    UnaryOperator<Problem> terms = free -> free.withIntercept().withRidge(ridge).withL1Penalty(l1);
    Solution expected =
        Solver.create().solve(terms.apply(Problem.of(loss, LocalMatrix.of(narrow), b)));

    try (SparkMatrix matrix =
        SparkMatrix.builder(Table.dataset(LocalSpark.session(), rows, 2)).labels("label").build()) {
      Solution fit = Solver.create().solve(terms.apply(Problem.of(loss, matrix)));

      double[] x = fit.x();
      double[] filled = new double[FILLED];
      Arrays.setAll(filled, j -> x[j * stride]);
      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      assertThat(filled).containsExactly(expected.x(), within(1e-8));
      assertThat(fit.objective()).isCloseTo(expected.objective(), within(1e-9));
    }
  }
}
