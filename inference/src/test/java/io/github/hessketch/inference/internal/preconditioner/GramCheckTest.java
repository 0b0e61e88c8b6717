package io.github.hessketch.inference.internal.preconditioner;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.inference.Examples;
import io.github.hessketch.inference.internal.SolveLog;
import io.github.hessketch.inference.internal.loss.SquaredLoss;
import io.github.hessketch.inference.internal.objective.Objective;
import io.github.hessketch.inference.internal.objective.ScaledProblem;
import io.github.hessketch.inference.internal.penalty.Regularisation;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.internal.LocalSource;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.linalg.internal.factor.HessianFactor;
import io.github.hessketch.linalg.internal.pass.GramPass;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GramCheckTest {
  /** The added 1e-13 stands for rounding that makes a singular Gram matrix definite. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void passesOnlyIfTheRowsHaveTheWeakestDirection(boolean real) {
    double[][] a = Examples.gaussian(400, 6, 1);
    Arrays.stream(a).forEach(row -> row[5] = row[0] + (real ? 4e-7 * row[5] : 0));
    RowSource rows = LocalMatrix.of(a).source();
    DMatrixRMaj gram = GramPass.of(rows, 1);
    gram.times(5 * 6 + 5, real ? 1 : 1 + 1e-13);
    SolveLog progress = new SolveLog();
    ScaledProblem problem =
        new ScaledProblem(
            ((LocalSource) rows).withTargets(new double[400], 1),
            new SquaredLoss(),
            false,
            false,
            1);
    Objective objective = new Objective(problem, Regularisation.NONE, null, 1, progress);

    assertThat(
            GramCheck.passes(
                HessianFactor.fromGram(gram, new double[6], 1e8, 1), false, rows, objective))
        .isEqualTo(real);
    assertThat(progress.passes()).isPositive();
  }
}
