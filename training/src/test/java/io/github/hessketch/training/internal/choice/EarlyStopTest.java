package io.github.hessketch.training.internal.choice;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class EarlyStopTest {
  private static final double[] GAINING = {-1, -1.1, -1.2, -1.3, -1.4};

  @Test
  void aDescentGoesOnWhileItsPaceWouldTakeTheLead() {
    assertThat(new EarlyStop(-2).test(GAINING, 10)).isFalse();
    assertThat(new EarlyStop(-2).test(GAINING, 5)).isTrue();
  }

  @Test
  void theLeaderStopsOnceItGainsNothing() {
    assertThat(new EarlyStop(0).test(GAINING, 1)).isFalse();
    assertThat(new EarlyStop(0).test(new double[] {-1, -2, -1.9, -1.9, -1.9}, 20)).isFalse();
    assertThat(new EarlyStop(0).test(new double[] {-1, -2, -1.9, -1.9, -1.9, -2}, 20)).isTrue();
  }
}
