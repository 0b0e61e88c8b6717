package io.github.hessketch.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.hessketch.inference.Guard;
import io.github.hessketch.inference.HessianRegression;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.Status;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchSize;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.storage.StorageLevel;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SparkMatrixTest {
  /** Two solves, each within 1e-10 of the optimum by its own estimate. */
  private static final double TOLERANCE = 3e-10;

  private static final Table TABLE = new Table(600, 8, 30, Table.Layout.DENSE);

  private static Solver sketching(RandomSketch sketch) {
    return Solver.builder().sketch(sketch.withRows(SketchSize.perColumn(30))).build();
  }

  @ParameterizedTest
  @CsvSource({"DENSE, 1", "DENSE, 7", "SPARSE, 3", "MIXED, 1", "MIXED, 6"})
  void equalsADirectSolveHoweverTheRowsAreStoredAndPartitioned(
      Table.Layout layout, int partitions) {
    Table table = new Table(900, 16, 1e6, layout);
    DMatrixRMaj expected = new DMatrixRMaj(16, 1);
    CommonOps_DDRM.solve(table.a.toEjml(), new DMatrixRMaj(table.labels), expected);
    Dataset<Row> data =
        layout == Table.Layout.MIXED ? table.inOrder(partitions) : table.shuffled(partitions);
    try (SparkMatrix matrix = SparkMatrix.builder(data).labels("label").build()) {
      assertThat(matrix.rows()).isEqualTo(900);
      assertThat(matrix.columns()).isEqualTo(16);
      for (Solver solver : List.of(Solver.create(), sketching(RandomSketch.sjlt()))) {
        Solution fit = solver.solve(Problem.of(Loss.SQUARED, matrix));
        assertThat(fit.status()).isEqualTo(Status.CONVERGED);
        assertThat(table.distance(fit.x(), expected.data)).isLessThan(TOLERANCE);
      }
    }
  }

  @Test
  void sparseRowsStaySparse() {
    Table table = new Table(300, 16, 10, Table.Layout.SPARSE);
    try (SparkMatrix matrix = SparkMatrix.builder(table.inOrder(2)).build()) {
      assertThat(matrix.nonzeros()).isEqualTo(table.a.nonzeros());
      assertThat(matrix.source().sparse()).isTrue();
    }
  }

  static Stream<Arguments> problems() {
    Solver direct = Solver.builder().direct().build();
    Solver count = sketching(RandomSketch.countSketch());
    Solver learned = Solver.builder().sketch(TABLE.sketch(240)).guard(Guard.ESTIMATE).build();
    Solver precise = Solver.builder().tolerance(0).build();
    return Stream.of(
        problem(Loss.SQUARED, sketching(RandomSketch.gaussian()), p -> p.inL1Ball(0.5)),
        problem(Loss.SQUARED, sketching(RandomSketch.leverage()), p -> p.withRidge(2)),
        problem(Loss.SQUARED, learned, p -> p.withL1Penalty(3).withIntercept()),
        problem(Loss.SQUARED, precise, p -> p.nonnegative().withIntercept()),
        problem(Loss.LOGISTIC, count, p -> p.withRidge(0.5).withIntercept()),
        problem(Loss.POISSON, direct, Problem::withIntercept));
  }

  private static Arguments problem(Loss loss, Solver solver, UnaryOperator<Problem> terms) {
    return arguments(loss, solver, terms);
  }

  @ParameterizedTest
  @MethodSource("problems")
  void everyKindOfProblemEqualsTheSingleMachineAnswer(
      Loss loss, Solver solver, UnaryOperator<Problem> terms) {
    String column = loss == Loss.SQUARED ? "label" : loss == Loss.LOGISTIC ? "class" : "count";
    double[] b =
        loss == Loss.SQUARED ? TABLE.labels : loss == Loss.LOGISTIC ? TABLE.classes : TABLE.counts;
    Solution expected =
        solver.solve(terms.apply(Problem.of(loss, TABLE.a, b).withWeights(TABLE.weights)));
    try (SparkMatrix matrix =
        SparkMatrix.builder(TABLE.shuffled(5))
            .labels(column)
            .weights("weight")
            .rowIndex("row", 600)
            .build()) {
      Solution fit = solver.solve(terms.apply(Problem.of(loss, matrix)));
      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      assertThat(TABLE.distance(fit.x(), expected.x())).isLessThan(TOLERANCE);
      assertThat(fit.intercepts()).containsExactly(expected.intercepts(), within(1e-8));
      assertThat(fit.objective()).isCloseTo(expected.objective(), within(1e-7));
    }
  }

  @Test
  void severalLabelsSolveAPathOfNuclearBalls() {
    DMatrixRMaj b = new DMatrixRMaj(new double[][] {TABLE.labels, TABLE.counts});
    Problem local = Problem.leastSquares(TABLE.a, CommonOps_DDRM.transpose(b, null));
    try (SparkMatrix matrix =
        SparkMatrix.builder(TABLE.shuffled(3)).labels("label", "count").build()) {
      Problem problem = Problem.of(Loss.SQUARED, matrix);
      List<Solution> path =
          Solver.create().solvePath(List.of(problem.inNuclearBall(0.5), problem.inNuclearBall(1)));
      assertThat(path.get(1).coefficients().data)
          .containsExactly(
              Solver.create().solve(local.inNuclearBall(1)).coefficients().data, within(1e-7));
    }
  }

  @Test
  void rankDeficientRowsGoThroughTheDistributedQr() {
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      rows.add(RowFactory.create(Vectors.dense(i, i, 1), 4.0 * i + 3, 0, 0.0, 1.0, 0L));
    }
    Dataset<Row> data = Table.dataset(LocalSpark.session(), rows, 70);
    try (SparkMatrix matrix = SparkMatrix.builder(data).labels("label").build()) {
      Solution fit = Solver.create().solve(Problem.of(Loss.SQUARED, matrix));
      assertThat(fit.rank()).isEqualTo(2);
      assertThat(fit.x()).containsExactly(new double[] {2, 2, 3}, within(1e-10));
    }
  }

  @Test
  void aRowIndexMakesEverySketchIndependentOfTheOrder() {
    LearnedSketch learned = TABLE.sketch(40);
    try (SparkMatrix matrix = SparkMatrix.builder(TABLE.shuffled(4)).rowIndex("row", 600).build()) {
      for (Sketch sketch :
          List.of(
              learned,
              learned.withCandidates(IntStream.range(100, 200).toArray(), 10),
              learned.withKeptRows(SketchSize.rows(25)),
              RandomSketch.sjlt().withKeptRows(SketchSize.perColumn(2)),
              RandomSketch.countSketch(),
              RandomSketch.gaussian())) {
        assertThat(sketch.apply(matrix, 0).data)
            .containsExactly(sketch.apply(TABLE.a, 0).data, within(1e-11));
      }
    }
  }

  @Test
  void withoutARowIndexRowsCountOnThroughBlocksAndPartitionsEvenOnDisk() {
    Table table = new Table(36_000, 3, 10, Table.Layout.DENSE);
    try (SparkMatrix matrix =
        SparkMatrix.builder(table.inOrder(2)).storageLevel(StorageLevel.DISK_ONLY()).build()) {
      assertThat(RandomSketch.countSketch().apply(matrix, 0).data)
          .containsExactly(RandomSketch.countSketch().apply(table.a, 0).data, within(1e-10));
    }
  }

  @Test
  void hessianRegressionNeedsNoLabels() {
    double[] y = {1, 2, 3, 4, 5, 6, 7, 8};
    DMatrixRMaj gram = CommonOps_DDRM.multTransA(TABLE.a.toEjml(), TABLE.a.toEjml(), null);
    try (SparkMatrix matrix = SparkMatrix.builder(TABLE.inOrder(2)).build()) {
      double[] z = HessianRegression.builder().build().solve(matrix, y).x();
      assertThat(CommonOps_DDRM.mult(gram, new DMatrixRMaj(z), null).data)
          .containsExactly(y, within(1e-7));
    }
  }
}
