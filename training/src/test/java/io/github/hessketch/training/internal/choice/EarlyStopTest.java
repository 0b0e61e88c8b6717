package io.github.hessketch.training.internal.choice;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.training.internal.DescentState;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EarlyStopTest {
  /** Says whether a descent of 160 steps stops at 40, given its scores at 0, 10, 20 and 40. */
  private static boolean stops(EarlyStop rule, double... scores) {
    return rule.test(
        IntStream.range(0, 4)
            .mapToObj(k -> new DescentState.Check(k == 0 ? 0 : 5 << k, scores[k], 0))
            .toList(),
        40,
        160);
  }

  @Test
  void aDescentGoesOnWhileItsPaceWouldTakeTheLead() {
    assertThat(stops(new EarlyStop(-1.7, 0, false), -1, -1.2, -1.3, -1.5)).isFalse();
    assertThat(stops(new EarlyStop(-1.9, 0, false), -1, -1.2, -1.3, -1.5)).isTrue();
    assertThat(stops(new EarlyStop(-1.9, 41, false), -1, -1.2, -1.3, -1.5)).isFalse();
  }

  @Test
  void theLeaderStopsOnceItGainsNothingUnlessItIsToFinish() {
    assertThat(stops(new EarlyStop(-1, 0, false), -1, -2, -1.9, -2)).isTrue();
    assertThat(stops(new EarlyStop(-1, 0, true), -1, -2, -1.9, -2)).isFalse();
    assertThat(stops(new EarlyStop(-2, 0, true), -3, -1, -1, -1)).isFalse();
    assertThat(stops(new EarlyStop(-2, 0, true), -2, -2, -1.9, -2)).isTrue();
  }
}
