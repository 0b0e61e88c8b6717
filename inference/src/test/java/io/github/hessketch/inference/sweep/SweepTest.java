package io.github.hessketch.inference.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.inference.sweep.Ruling.Setup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SweepTest {
  private static final int CASES = 40;

  /**
   * Rare kinds: flat losses, a user's open set, twins in an l1 ball, a wide LASSO's gap, a row
   * whose prediction is all rounding, an exact fit with offsets, very uneven sketches, and sparse
   * columns' deviations beside an enormous weight. Then a weak direction under a stale factor, the
   * gap of an exact fit, and light rows beside enormous ones that cannot be fitted. Last, a flat
   * direction under a stale factor.
   */
  private static final long[] FAULTED = {
    63, 124, 449, 476, 1078, 1253, 4143, 5429, 5557, 5723, 7365, 7570, 8705, 9616, 10210, 12126,
    12886, 14875, -1195
  };

  @Test
  void noStatusErrorOrGapIsWrong() {
    List<String> faults = new ArrayList<>();
    Tally tally =
        Sweep.run(
            LongStream.concat(LongStream.range(0, CASES), LongStream.of(FAULTED)),
            false,
            faults::add);

    assertThat(faults).isEmpty();
    // Cases 20, 25, 449 and 9616 have a dominant row or entry.
    assertThat(tally.count(Setup.DEFAULTS, Finding.GAVE_UP::equals)).isLessThanOrEqualTo(4);
  }

  /** The last ones are Huber fits with a tiny ridge, and penalised fits with few positives. */
  @Test
  void everyTableGetsTheRightAnswer() {
    List<String> failures = new ArrayList<>();
    LongStream hard = LongStream.of(782, 2089, 2516, 790, 1943, 2435, 101501, 203474);
    Sweep.runTables(LongStream.concat(LongStream.range(2, 32), hard), failures::add);
    assertThat(failures).isEmpty();
  }

  @Test
  void theTablesOracleMeasuresAPlantedError() {
    HardProblem problem = TableGenerator.generate(10);
    Solution solution = Solver.create().solve(Statement.data(problem, Statement.Holder.DENSE));
    double[] x = Arrays.copyOf(solution.x(), problem.unknowns());
    x[problem.columns()] = solution.intercepts()[0] + 1e-7;
    assertThat(new TableOracle(problem, x).miss(1e-10).error()).isCloseTo(1e-7, within(1e-9));
  }
}
