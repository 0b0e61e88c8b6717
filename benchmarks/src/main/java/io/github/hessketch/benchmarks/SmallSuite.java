package io.github.hessketch.benchmarks;

import io.github.hessketch.data.Synthetic;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.RandomSketch;
import io.github.hessketch.models.SketchSize;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;

/** Problems of the size of the paper's, warm and on one thread. */
final class SmallSuite {
  private SmallSuite() {}

  static void run(ResultTable table) {
    DMatrixRMaj a = Synthetic.dense(321, 9, 1e2, 1).toEjml();
    DMatrixRMaj b = Synthetic.targets(LocalMatrix.of(a), 1, DenseSuite.NOISE, 2);
    Solver.Builder automatic = Solver.builder().threads(1);
    Solver.Builder sketched =
        Solver.builder()
            .threads(1)
            .sketch(RandomSketch.countSketch().withRows(SketchSize.perColumn(6)));
    table.begin("small 321 x 9", LocalMatrix.of(a), b, Problem.leastSquares(a, b));
    table.timeMicroscopic("Hessketch", TimedTask.of(automatic, () -> Problem.leastSquares(a, b)));
    table.timeMicroscopic(
        "manual: s = 1, m = 6d", TimedTask.of(sketched, () -> Problem.leastSquares(a, b)));
    table.timeMicroscopic("EJML QR", JavaPeers.ejmlQr(a, b));
    double radius = ConstrainedSuite.l1Norm(Solver.create().solve(Problem.leastSquares(a, b))) / 2;
    Supplier<Problem> lasso = () -> Problem.leastSquares(a, b).inL1Ball(radius);
    table.begin("small LASSO 321 x 9", LocalMatrix.of(a), b, lasso.get());
    table.timeMicroscopic("Hessketch", TimedTask.of(automatic, lasso));
    table.timeMicroscopic("manual: s = 1, m = 6d", TimedTask.of(sketched, lasso));
  }
}
