package io.github.hessketch.training;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.internal.Allowance;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.DraftSketch;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.SketchObjective;
import io.github.hessketch.training.internal.Stage;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.values.Bases;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Seeded families, and the paper's formulas in plain EJML as the oracle. */
public final class Fixtures {
  private Fixtures() {}

  /** Gaussian matrices whose rows keep their scales from one to the next. */
  public static List<DMatrixRMaj> matrices(
      int count, int n, int d, IntToDoubleFunction scale, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return IntStream.range(0, count)
        .mapToObj(
            unused -> {
              DMatrixRMaj a = new DMatrixRMaj(n, d);
              Arrays.setAll(a.data, k -> scale.applyAsDouble(k / d) * random.nextGaussian());
              return a;
            })
        .toList();
  }

  /** Row i has scale 1 / (i + 1), so the first rows are the heavy ones. */
  public static List<DMatrixRMaj> skewed(int count, int n, int d, long seed) {
    return matrices(count, n, d, row -> 1.0 / (row + 1), seed);
  }

  public static Family family(List<DMatrixRMaj> matrices) {
    return Family.of(matrices.stream().map(LocalMatrix::of).toList());
  }

  public static LocalMatrix sparse(DMatrixRMaj a) {
    SparseMatrix.Builder builder = SparseMatrix.builder();
    for (int k = 0; k < a.getNumElements(); k++) {
      if (a.data[k] != 0) {
        builder.add(k / a.numCols, k % a.numCols, a.data[k]);
      }
    }
    return builder.build(a.numRows, a.numCols);
  }

  public static Corpus corpus(List<LocalMatrix> matrices, double ridge) {
    Corpus corpus = emptyCorpus(matrices.get(0).rowCount(), matrices.get(0).columns());
    matrices.forEach(a -> corpus.add(a::source, ridge, 0, new SplittableRandom(0)));
    return corpus;
  }

  public static Corpus emptyCorpus(int n, int d) {
    return new Corpus(new Workload(1, n, d, (long) n * d, true), true);
  }

  public static DescentState descent(DraftSketch start, SketchObjective objective, int steps) {
    Recipe recipe =
        new Recipe(
            Method.VALUES,
            start.sketchRows,
            0,
            Optimizer.ADAM,
            0.02,
            new Recipe.Length(20, steps, steps));
    return new DescentState(start, recipe, objective, 1);
  }

  /** Opens the CPU's bases, with the first {@code held} problems of the corpus among them. */
  public static Bases bases(Corpus corpus, int held, Precision precision, boolean small) {
    long entries = (long) corpus.rows() * corpus.columns();
    Bases bases =
        new Bases(
            new Workload(corpus.size(), corpus.rows(), corpus.columns(), entries, small),
            "cpu",
            precision);
    bases.hold(
        corpus.thinned(corpus.size()).subList(0, held),
        new Stage("", progress -> {}),
        Allowance.ENDLESS);
    return bases;
  }

  /** Fourier features of the same points in a plane: rows of points that are close stay alike. */
  public static List<DMatrixRMaj> features(int count, int n, int d) {
    DMatrixRMaj points = matrices(1, n, 2, row -> 1, 1).get(0);
    List<DMatrixRMaj> features = new ArrayList<>();
    for (DMatrixRMaj directions : matrices(count, 2, d, row -> 0.7, 2)) {
      DMatrixRMaj a = CommonOps_DDRM.mult(points, directions, null);
      Arrays.setAll(a.data, k -> Math.cos(a.data[k] + k % d));
      features.add(a);
    }
    return features;
  }

  public static DMatrixRMaj sketch(LearnedSketch sketch, int round, DMatrixRMaj a) {
    DMatrixRMaj s = new DMatrixRMaj(sketch.sketchRows(), sketch.inputRows());
    int[] positions = sketch.positions(round);
    double[] values = sketch.values(round);
    IntStream.range(0, s.numCols).forEach(i -> s.set(positions[i], i, values[i]));
    return CommonOps_DDRM.mult(s, a, null);
  }

  /** Returns the longest rows of A, on top of the sketch of the others. */
  public static DMatrixRMaj sketchKeeping(LearnedSketch sketch, DMatrixRMaj a, int count) {
    double[] squares = CommonOps_DDRM.sumRows(CommonOps_DDRM.elementMult(a, a, null), null).data;
    double least = Arrays.stream(squares).sorted().toArray()[a.numRows - count];
    DMatrixRMaj kept = a.createLike();
    Arrays.setAll(kept.data, k -> squares[k / a.numCols] >= least ? a.data[k] : 0);
    return CommonOps_DDRM.concatRowsMulti(
        kept, sketch(sketch, 0, CommonOps_DDRM.subtract(a, kept, null)));
  }

  /** Returns AR^-1, where the sketched matrix is QR. */
  public static DMatrixRMaj preconditioned(DMatrixRMaj a, DMatrixRMaj sketched) {
    var qr = DecompositionFactory_DDRM.qr();
    qr.decompose(sketched.copy());
    DMatrixRMaj r = qr.getR(null, true);
    CommonOps_DDRM.invert(r);
    return CommonOps_DDRM.mult(a, r, null);
  }

  public static double paperLoss(DMatrixRMaj a, DMatrixRMaj sketched) {
    DMatrixRMaj ar = preconditioned(a, sketched);
    DMatrixRMaj error = CommonOps_DDRM.multTransA(ar, ar, null);
    CommonOps_DDRM.subtractEquals(error, CommonOps_DDRM.identity(a.numCols));
    return NormOps_DDRM.normF(error);
  }

  public static double contraction(LearnedSketch sketch, int round, DMatrixRMaj a) {
    return contraction(a, sketch(sketch, round, a));
  }

  public static double contraction(DMatrixRMaj a, DMatrixRMaj sketched) {
    double[] sigma = SingularOps_DDRM.singularValues(preconditioned(a, sketched));
    double condition = sigma[0] / sigma[sigma.length - 1];
    return (condition - 1) / (condition + 1);
  }

  public static double medianContraction(
      LearnedSketch sketch, int round, List<DMatrixRMaj> matrices) {
    double[] sorted =
        matrices.stream().mapToDouble(a -> contraction(sketch, round, a)).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
