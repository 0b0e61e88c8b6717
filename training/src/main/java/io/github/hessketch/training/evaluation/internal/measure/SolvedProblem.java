package io.github.hessketch.training.evaluation.internal.measure;

import io.github.hessketch.data.Family;
import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.inference.Iterate;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.pass.QrPass;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.models.SketchQuality;
import io.github.hessketch.models.internal.Embedding;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.jspecify.annotations.Nullable;

/** A test problem with its solution x*, against which errors are measured. */
public final class SolvedProblem {
  private static final Solver EXACT = Solver.builder().direct().tolerance(0).build();

  private final LocalMatrix a;
  private final DMatrixRMaj b;
  private final RowLoss loss;
  private final Problem problem;
  private final DMatrixRMaj best;
  private final double[] bestIntercepts;
  private final DMatrixRMaj bestResidual;

  /** The R of [1 A] = QR, by which a length costs d² in place of a pass. */
  private final DMatrixRMaj triangle;

  private final double ridge;
  private final @Nullable RowKeys keys;
  private final HessianFactor factor;

  private SolvedProblem(
      LocalMatrix a,
      DMatrixRMaj b,
      RowLoss loss,
      Problem problem,
      double ridge,
      @Nullable RowKeys keys) {
    this.keys = keys;
    this.ridge = ridge;
    this.loss = loss;
    this.a = a;
    this.b = b;
    this.problem = problem;
    Solution exact = EXACT.solve(problem);
    this.best = exact.coefficients();
    this.bestIntercepts = exact.intercepts();
    this.bestResidual = CommonOps_DDRM.subtract(times(best), b, null);
    int d = a.columns();
    triangle = QrPass.of(a.source().withOnes(new double[d]), Threads.available());
    DMatrixRMaj ofA = CommonOps_DDRM.extract(triangle, 0, d + 1, 1, d + 1);
    DMatrixRMaj damped = QrPass.of(LocalSource.of(withRidge(ofA)), Threads.available());
    factor = HessianFactor.fromTriangle(damped, d, 0);
  }

  /** {@code ridge} is the one under which sketches' quality is measured. */
  public static SolvedProblem of(
      Family family, int index, RowLoss loss, UnaryOperator<Problem> model, double ridge) {
    LocalMatrix a = family.matrix(index);
    DMatrixRMaj b = family.targets(index);
    int[] present = family.presentRows(index);
    if (family.rowKeys().isEmpty() && present.length == family.rows()) {
      return new SolvedProblem(a, b, loss, model.apply(Problem.of(loss, a, b)), ridge, null);
    }
    // The solver gets the rows that the problem's own table had, as it would in production.
    RowKeys keys =
        family
            .rowKeys()
            .map(RowKeys::hashes)
            .map(
                hashes ->
                    RowKeys.ofHashes(
                        Arrays.stream(present).mapToLong(row -> hashes[row]).toArray()))
            .orElseGet(() -> RowKeys.ofPlaces(present, family.rows()));
    LocalMatrix own = Matrices.rows(a, present);
    LocalMatrix table = own instanceof SparseMatrix ? own : LocalMatrix.of(own.toEjml());
    DMatrixRMaj targets = Matrices.rows(LocalMatrix.of(b), present).toEjml();
    Problem problem = model.apply(Problem.of(loss, table, targets).withRowKeys(keys));
    return new SolvedProblem(table, targets, loss, problem, ridge, keys);
  }

  public LocalMatrix a() {
    return a;
  }

  RowLoss loss() {
    return loss;
  }

  Problem problem() {
    return problem;
  }

  /** ‖b‖, or 1 where b is zero. */
  double scale() {
    double norm = NormOps_DDRM.normF(b);
    return norm > 0 ? norm : 1;
  }

  /** ‖A(x − x*)‖ / ‖b‖, with the intercepts if there are any. */
  double distance(DMatrixRMaj x, double[] intercepts) {
    DMatrixRMaj error = new DMatrixRMaj(x.numRows + 1, x.numCols);
    CommonOps_DDRM.insert(CommonOps_DDRM.subtract(x, best, null), error, 1, 0);
    for (int c = 0; c < intercepts.length; c++) {
      error.set(0, c, intercepts[c] - bestIntercepts[c]);
    }
    return NormOps_DDRM.normF(CommonOps_DDRM.mult(triangle, error, null)) / scale();
  }

  double distance(Iterate iterate) {
    return distance(iterate.coefficients(), iterate.intercepts());
  }

  /** Compares the sketch's first round of A'A + λI with the true one. */
  SketchQuality quality(Sketch sketch) {
    Sketch fitted =
        keys != null && sketch instanceof LearnedSketch learned ? learned.forRows(keys) : sketch;
    Embedding embedding = fitted.embedding(a.rows(), a.columns(), 0);
    DMatrixRMaj sketched = embedding.apply(a.source(), Threads.available());
    CommonOps_DDRM.divide(sketched, embedding.scale());
    return SketchQuality.ofSingularValues(
        factor.relativeSingularValues(withRidge(sketched), Threads.available()));
  }

  private DMatrixRMaj withRidge(DMatrixRMaj rows) {
    if (ridge == 0) {
      return rows;
    }
    DMatrixRMaj diagonal = CommonOps_DDRM.identity(a.columns());
    CommonOps_DDRM.scale(Math.sqrt(ridge), diagonal);
    return CommonOps_DDRM.concatRowsMulti(rows, diagonal);
  }

  /**
   * The paper's error, ½‖Ax − b‖² − ½‖Ax* − b‖². It is computed as ½‖e‖² + e·(Ax* − b) with e = A(x
   * − x*), since the difference of the two objectives would cancel.
   */
  public double excess(DMatrixRMaj x) {
    DMatrixRMaj misfit = misfit(x);
    double sum = 0;
    for (int i = 0; i < misfit.getNumElements(); i++) {
      sum += misfit.get(i) * (misfit.get(i) / 2 + bestResidual.get(i));
    }
    return Math.max(sum, 0);
  }

  /** The gradient of ½‖Ax − b‖², which is A'(Ax − b). */
  public DMatrixRMaj gradient(DMatrixRMaj x) {
    return transposeTimes(CommonOps_DDRM.subtract(times(x), b, null));
  }

  /** A'Az. */
  public DMatrixRMaj hessianTimes(DMatrixRMaj z) {
    return transposeTimes(times(z));
  }

  private DMatrixRMaj transposeTimes(DMatrixRMaj r) {
    return CommonOps_DDRM.multTransA(a.toEjml(), r, null);
  }

  private DMatrixRMaj misfit(DMatrixRMaj x) {
    return times(CommonOps_DDRM.subtract(x, best, null));
  }

  private DMatrixRMaj times(DMatrixRMaj x) {
    DMatrixRMaj product = new DMatrixRMaj(a.rowCount(), x.numCols);
    for (int j = 0; j < x.numCols; j++) {
      double[] column = a.multiply(CommonOps_DDRM.extractColumn(x, j, null).data);
      CommonOps_DDRM.insert(DMatrixRMaj.wrap(column.length, 1, column), product, 0, j);
    }
    return product;
  }
}
