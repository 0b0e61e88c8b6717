package io.github.hessketch.training.internal.corpus;

import io.github.hessketch.linalg.TallMatrix;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.pass.ColumnRanges;
import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.linalg.internal.pass.QrPass;
import io.github.hessketch.linalg.internal.support.Memory;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.Sketch;
import io.github.hessketch.training.internal.Seeds;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * One problem's Hessian H = A'A + ridge I, where A's rows may be weighted. It is factored once, to
 * a whitener W with W'HW = I; then U = AW is the basis that a sketch has to embed, and SU = (SA)W.
 * If H has rank r, the last d - r columns of W are zero.
 */
public final class WhitenedProblem {
  /** Added under SU, so that the engine's factorisations stay finite if the sketch loses rank. */
  private static final double FLOOR = 1e-4;

  /** Up to here, a Cholesky factor whitens to four digits. */
  private static final double SAFE_CONDITION = 1e6;

  /** The random directions that estimate a leverage, to about a fifth. */
  private static final int PROBES = 48;

  private final Supplier<RowSource> rows;
  private final DMatrixRMaj whitener;
  private final int rank;
  private final double ridge;

  private WhitenedProblem(Supplier<RowSource> rows, DMatrixRMaj whitener, int rank, double ridge) {
    this.rows = rows;
    this.whitener = whitener;
    this.rank = rank;
    this.ridge = ridge;
  }

  static WhitenedProblem of(RowSource source, double ridge) {
    HessianFactor factor = factor(source, ridge);
    int d = source.columns();
    DMatrixRMaj whitener = new DMatrixRMaj(d, d);
    for (int k = 0; k < factor.rank(); k++) {
      double[] unit = new double[factor.rank()];
      unit[k] = 1;
      double[] column = factor.unwhiten(unit);
      for (int j = 0; j < d; j++) {
        whitener.unsafe_set(j, k, column[j]);
      }
    }
    return new WhitenedProblem(() -> source, whitener, factor.rank(), ridge);
  }

  private static HessianFactor factor(RowSource source, double ridge) {
    int d = source.columns();
    if ((double) source.rows() * d * d > 1e7) {
      DMatrixRMaj gram = GramPass.of(source, Threads.available());
      CommonOps_DDRM.addEquals(gram, ridge, CommonOps_DDRM.identity(d));
      HessianFactor quick = HessianFactor.fromGram(gram, d, SAFE_CONDITION);
      if (quick != null) {
        return quick;
      }
    }
    DMatrixRMaj triangle = QrPass.of(source, Threads.available());
    ColumnRanges.requireFinite(triangle, source, Threads.available());
    if (ridge > 0) {
      DMatrixRMaj penalty = CommonOps_DDRM.identity(d);
      CommonOps_DDRM.scale(Math.sqrt(ridge), penalty);
      triangle = Factorisations.forWork(4.0 * d * d * d).triangle(stack(triangle, penalty));
    }
    return HessianFactor.fromTriangle(triangle, d, 0);
  }

  /** Lets go of the rows: each use gets them from {@code loader}. */
  WhitenedProblem reloading(Supplier<RowSource> loader) {
    return new WhitenedProblem(loader, whitener, rank, ridge);
  }

  /** Loads the rows once for several uses. */
  public WhitenedProblem opened() {
    RowSource source = rows.get();
    return reloading(() -> source);
  }

  int rank() {
    return rank;
  }

  /** Returns SU, m x d. */
  public DMatrixRMaj sketched(Sketch sketch) {
    return multiply(sketch.apply(new Weighted(rows.get()), 0), whitener);
  }

  /**
   * Returns the rows that go under SU to make a factor of the sketched Hessian: ones that stand in
   * for the directions that H lacks, and the ridge, which a solver does not sketch.
   */
  public DMatrixRMaj unsketched() {
    double[] diagonal = new double[whitener.numRows];
    Arrays.setAll(diagonal, k -> k < rank ? FLOOR : 1);
    DMatrixRMaj padding = CommonOps_DDRM.diag(diagonal);
    return ridge > 0 ? stack(padding, whitenedRidge()) : padding;
  }

  /** Returns the r singular values of the sketched Hessian's whitened factor, falling. */
  double[] singularValues(Sketch sketch) {
    DMatrixRMaj factor = ridge > 0 ? stack(sketched(sketch), whitenedRidge()) : sketched(sketch);
    return Factorisations.forWork(4.0 * factor.numRows * rank * rank)
        .singularValues(CommonOps_DDRM.extract(factor, 0, factor.numRows, 0, rank));
  }

  private DMatrixRMaj whitenedRidge() {
    DMatrixRMaj scaled = whitener.createLike();
    CommonOps_DDRM.scale(Math.sqrt(ridge), whitener, scaled);
    return scaled;
  }

  /** Given the gradient by SU, adds the gradient by v to {@code sum}. */
  public void addGradient(DMatrixRMaj bySketched, int[] positions, double[] sum) {
    DMatrixRMaj bySum = multiply(bySketched, CommonOps_DDRM.transpose(whitener, null));
    RowPasses.addBucketProducts(rows.get(), bySum, positions, sum);
  }

  /** Returns these rows of U, in the order given. */
  public DMatrixRMaj basisRows(int[] wanted) {
    DMatrixRMaj copy = Memory.matrix(wanted.length, whitener.numRows, "rows of a training matrix");
    RowPasses.copyRows(rows.get(), wanted, copy);
    return multiply(copy, whitener);
  }

  /** Returns the squared norm of each row of U: exactly where that is cheap, else estimated. */
  double[] leverage(SplittableRandom random) {
    RowSource source = rows.get();
    int d = whitener.numRows;
    if (d <= PROBES || (double) source.nonzeros() * d < 1e8) {
      return RowPasses.squaredNorms(source, whitener);
    }
    DMatrixRMaj probes = new DMatrixRMaj(d, PROBES);
    Arrays.setAll(probes.data, unused -> Seeds.sign(random) / Math.sqrt(PROBES));
    return RowPasses.squaredNorms(source, multiply(whitener, probes));
  }

  private static DMatrixRMaj stack(DMatrixRMaj top, DMatrixRMaj bottom) {
    return CommonOps_DDRM.concatRowsMulti(top, bottom);
  }

  private static DMatrixRMaj multiply(DMatrixRMaj a, DMatrixRMaj b) {
    return Factorisations.forWork(2.0 * a.numRows * a.numCols * b.numCols).multiply(a, b);
  }

  private record Weighted(RowSource source) implements TallMatrix {
    @Override
    public long rows() {
      return source.rows();
    }

    @Override
    public int columns() {
      return source.columns();
    }

    @Override
    public long nonzeros() {
      return source.nonzeros();
    }
  }
}
