package io.github.hessketch.training.internal.corpus;

import static io.github.hessketch.training.internal.corpus.Products.multiply;

import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.dense.Factorisations;
import io.github.hessketch.linalg.internal.factor.Factoring;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.kernel.Kernels;
import io.github.hessketch.linalg.internal.pass.GramPass;
import io.github.hessketch.linalg.internal.support.Memory;
import io.github.hessketch.linalg.internal.support.Threads;
import io.github.hessketch.models.SketchQuality;
import io.github.hessketch.models.internal.KeptRowsEmbedding;
import io.github.hessketch.models.internal.RowLeverage;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.RowSink;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * One problem's Hessian H = A'A + ridge I, where A's rows may be weighted. It is factored once, to
 * a whitener W with W'HW = I; then U = AW is the basis that a sketch has to embed, and SU = (SA)W.
 * If H has rank r, the last d - r columns of W are zero.
 *
 * <p>Rows that a solve would keep exactly count as zero in U, and are part of {@link #unsketched}.
 */
public final class WhitenedProblem {
  /** Up to here, a Cholesky factor whitens to four digits. */
  private static final double SAFE_CONDITION = 1e6;

  /** The random directions that estimate a leverage, to about a fifth. */
  private static final int PROBES = 48;

  /**
   * It keeps a loss finite where the sketch loses rank, and is too small to change it elsewhere.
   */
  private static final double FLOOR = 1e-8;

  private final Supplier<RowSource> rows;
  private final int rowCount;
  private final double ridge;
  private final DMatrixRMaj whitener;
  private final int rank;

  /**
   * Whether H came from a Gram matrix, so that the sketch's may be formed before it is whitened.
   */
  private final boolean squared;

  private final boolean wellConditioned;

  private final BitSet kept;
  private final DMatrixRMaj unsketched;

  private WhitenedProblem(RowSource source, double ridge) {
    int d = source.columns();
    double[] ridges = new double[d];
    Arrays.fill(ridges, ridge);
    // On a small matrix QR costs nothing, and is more accurate.
    double safe = (double) source.rows() * d * d <= 1e7 ? 0 : SAFE_CONDITION;
    HessianFactor factor = Factoring.of(source, ridges, 0, safe, Threads.available());
    rows = () -> source;
    rowCount = (int) source.rows();
    this.ridge = ridge;
    rank = factor.rank();
    squared = factor.condition() <= safe;
    wellConditioned = factor.condition() <= SAFE_CONDITION;
    whitener = inverse(factor);
    kept = new BitSet();
    unsketched = whitener.createLike();
    if (ridge > 0) {
      CommonOps_DDRM.addEquals(unsketched, ridge, gram(whitener));
    }
    IntStream.range(rank, source.columns()).forEach(k -> unsketched.set(k, k, 1));
  }

  private WhitenedProblem(
      WhitenedProblem other, Supplier<RowSource> loader, BitSet kept, DMatrixRMaj unsketched) {
    rows = loader;
    rowCount = other.rowCount;
    ridge = other.ridge;
    whitener = other.whitener;
    rank = other.rank;
    squared = other.squared;
    wellConditioned = other.wellConditioned;
    this.kept = kept;
    this.unsketched = unsketched;
  }

  /** Factors a matrix whose {@code keptRows} longest rows stay out of the buckets. */
  static WhitenedProblem of(RowSource source, double ridge, int keptRows) {
    return new WhitenedProblem(source, ridge).keeping(keptRows);
  }

  /** Takes this many of the longest rows out of the buckets. None may be kept so far. */
  public WhitenedProblem keeping(int count) {
    if (count == 0) {
      return this;
    }
    int[] longest =
        Arrays.stream(KeptRowsEmbedding.keptOf(rows.get(), count, Threads.available()))
            .mapToInt(row -> (int) row)
            .toArray();
    BitSet marked = new BitSet();
    Arrays.stream(longest).forEach(marked::set);
    return new WhitenedProblem(
        this,
        rows,
        marked,
        CommonOps_DDRM.add(unsketched, gram(multiply(copy(longest), whitener)), null));
  }

  private static DMatrixRMaj inverse(HessianFactor factor) {
    int d = factor.columns();
    DMatrixRMaj transposed = new DMatrixRMaj(d, d);
    // A small factor's columns take less time than handing them to a thread.
    Threads.forEach(
        factor.rank(),
        d > 200 ? Threads.available() : 1,
        k -> {
          double[] unit = new double[factor.rank()];
          unit[k] = 1;
          System.arraycopy(factor.unwhiten(unit), 0, transposed.data, k * d, d);
        });
    return CommonOps_DDRM.transpose(transposed, null);
  }

  /** Lets go of the rows: each use gets them from {@code loader}. */
  WhitenedProblem reloading(Supplier<RowSource> loader) {
    return new WhitenedProblem(this, loader, kept, unsketched);
  }

  /** Loads the rows once for several uses. */
  public WhitenedProblem opened() {
    RowSource source = rows.get();
    return reloading(() -> source);
  }

  public int rank() {
    return rank;
  }

  public int rowCount() {
    return rowCount;
  }

  public int columns() {
    return whitener.numRows;
  }

  /** Returns W. Do not modify it. */
  public DMatrixRMaj whitener() {
    return whitener;
  }

  /** Says whether a solver may factor its Gram matrix, rather than its rows. */
  public boolean wellConditioned() {
    return wellConditioned;
  }

  /** Returns SA, m x d. */
  public DMatrixRMaj sketch(DraftSketch sketch) {
    double[] values = sketch.values.clone();
    kept.stream().forEach(row -> values[row] = 0);
    RowSource source = rows.get();
    return sketch.withValues(values).embedding(columns()).apply(source, Threads.available());
  }

  /** Returns (BW)'BW. */
  private DMatrixRMaj whitenedGram(DMatrixRMaj b) {
    return squared
        ? multiply(CommonOps_DDRM.transpose(whitener, null), multiply(gram(b), whitener))
        : gram(multiply(b, whitener));
  }

  /**
   * Returns what (SU)'SU lacks of the whitened, sketched Hessian: the kept rows and the ridge,
   * which a solver does not sketch, and ones that stand in for the directions that H lacks. Do not
   * modify it.
   */
  public DMatrixRMaj unsketched() {
    return unsketched;
  }

  /**
   * Returns a square matrix whose Gram matrix is {@link #unsketched}, plus a tiny multiple of I.
   */
  public DMatrixRMaj unsketchedRoot() {
    DMatrixRMaj floored = unsketched.copy();
    IntStream.range(0, columns()).forEach(k -> floored.add(k, k, FLOOR));
    return Objects.requireNonNull(Factorisations.forWork(Math.pow(columns(), 3)).cholesky(floored));
  }

  /** Returns the indices of the kept rows, and those from n on of the ridge's d rows. */
  public int[] unsketchedRows() {
    return IntStream.concat(kept.stream(), IntStream.range(rowCount, rowCount + columns()))
        .toArray();
  }

  public boolean isKept(int row) {
    return kept.get(row);
  }

  public double ridge() {
    return ridge;
  }

  /** Writes the rows of A, or of AW if {@code whitened}, kept ones included. */
  public void writeRows(boolean whitened, RowSink sink) {
    RowPasses.inBlocks(
        rows.get(),
        (indices, block) -> {
          DMatrixRMaj result = whitened ? Products.onThisThread(block, whitener) : block;
          for (int k = 0; k < indices.length; k++) {
            sink.put(indices[k], result.data, k * result.numCols);
          }
        });
  }

  /** Measures a sketch on the r directions that H has. */
  public SketchQuality quality(DraftSketch sketch) {
    DMatrixRMaj hessian = whitenedGram(sketch(sketch));
    CommonOps_DDRM.addEquals(hessian, unsketched);
    double[] eigenvalues =
        Factorisations.forWork(4.0 * rank * rank * rank)
            .singularValues(CommonOps_DDRM.extract(hessian, 0, rank, 0, rank));
    return SketchQuality.ofSingularValues(Arrays.stream(eigenvalues).map(Math::sqrt).toArray());
  }

  /** Given the gradient by SA, adds that by v to {@code sum}. */
  public void addGradient(DMatrixRMaj bySketched, int[] positions, double[] sum) {
    RowPasses.addBucketProducts(rows.get(), kept, bySketched, positions, sum);
  }

  /** Returns these rows of U, in the order given. */
  public DMatrixRMaj basisRows(int[] wanted) {
    DMatrixRMaj copy = copy(wanted);
    for (int k = 0; k < wanted.length; k++) {
      if (kept.get(wanted[k])) {
        Arrays.fill(copy.data, k * copy.numCols, (k + 1) * copy.numCols, 0);
      }
    }
    return multiply(copy, whitener);
  }

  private DMatrixRMaj copy(int[] wanted) {
    DMatrixRMaj copy = Memory.matrix(wanted.length, whitener.numRows, "rows of a training matrix");
    RowPasses.copyRows(rows.get(), wanted, copy);
    return copy;
  }

  /**
   * Returns the rows of U, or where that would be costly their images under a random projection,
   * which has about the same lengths and distances. Unless {@code whole}, it has only the lengths.
   */
  RowImages images(SplittableRandom random, boolean whole) {
    RowSource source = rows.get();
    int count = (double) source.nonzeros() * rank < 1e8 ? rank : PROBES;
    return RowPasses.images(
        source, kept, new RowLeverage(rank, this::unwhiten, count, random.nextLong()), whole);
  }

  private double[] unwhiten(double[] y) {
    double[] x = new double[whitener.numRows];
    Arrays.setAll(x, j -> Kernels.get().dot(whitener.data, j * x.length, y, 0, rank));
    return x;
  }

  private static DMatrixRMaj gram(DMatrixRMaj b) {
    return GramPass.of(LocalSource.of(b), Threads.available());
  }
}
