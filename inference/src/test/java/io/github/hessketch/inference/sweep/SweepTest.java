package io.github.hessketch.inference.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.inference.sweep.Ruling.Setup;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SweepTest {
  private static final int CASES = 40;

  /**
   * Rare kinds: flat losses, a user's open set, twins in an l1 ball, a wide LASSO's gap, a row
   * whose prediction is all rounding, an exact fit with offsets, very uneven sketches, and sparse
   * columns' deviations beside an enormous weight.
   */
  private static final long[] FAULTED = {
    63, 124, 449, 476, 1078, 1253, 4143, 5429, 5557, 5723, 7365, 7570, 8705, 9616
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
    assertThat(tally.count(Setup.DEFAULTS, Finding.CONVERGED::equals)).isGreaterThan(CASES * 3 / 4);
  }

  @Test
  void neitherIsOneWithTheTweedieLossOrPenaltyFactors() {
    List<String> faults = new ArrayList<>();
    Tally tally = Sweep.run(LongStream.range(-12, 0), false, faults::add);

    assertThat(faults).isEmpty();
    assertThat(tally.count(Setup.DEFAULTS, Finding.CONVERGED::equals)).isGreaterThan(8);
  }
}
