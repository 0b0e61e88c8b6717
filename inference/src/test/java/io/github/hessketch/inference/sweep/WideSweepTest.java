package io.github.hessketch.inference.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.inference.sweep.Attempt.Way;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Judges the ways without a dense factor by the oracle, on the sweep's hard matrices. */
class WideSweepTest {
  @Test
  void noStatusErrorOrGapIsWrong() {
    List<Ruling> rulings =
        // In case −505, one enormous row makes independent columns look dependent. In 143,
        // the l1 penalty has a slope along a null direction.
        LongStream.concat(LongStream.range(0, 100), LongStream.of(-505, 143))
            .filter(number -> Padding.suits(ProblemGenerator.generate(number).restrictions))
            .mapToObj(number -> new Trial(number, Way.WIDE))
            .flatMap(trial -> trial.rulings.stream())
            .toList();

    assertThat(rulings).noneMatch(ruling -> ruling.finding().fault);
    assertThat(rulings)
        .filteredOn(ruling -> ruling.finding() == Finding.CONVERGED)
        .hasSizeGreaterThan(rulings.size() / 2);
  }
}
