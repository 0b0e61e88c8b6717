package io.github.hessketch.cli.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.training.Progress;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class ProgressDisplayTest {
  private double now;

  /** Plays the steps from {@code first} to {@code last} of 1000, at a tenth of a second each. */
  private String play(boolean terminal, int first, int last) {
    StringWriter text = new StringWriter();
    try (ProgressDisplay display =
        new ProgressDisplay(new PrintWriter(text), terminal, () -> now)) {
      for (int step = first; step <= last; step++) {
        now = step / 10.0;
        display.accept(new Progress("values", step, 1000, OptionalDouble.of(0.25)));
      }
    }
    return text.toString();
  }

  @Test
  void aTerminalGetsOneBarWithLossAndTimeLeft() {
    String text = play(true, 1, 1000);
    assertThat(text).containsPattern("\r\\[########--------] 50./1000, loss 0.250, 0:50 left");
    assertThat(text.chars().filter(c -> c == '\n')).hasSize(1);
    assertThat(text.lines()).allMatch(line -> line.length() < 80);
    assertThat(text.strip()).endsWith("\rvalues: 1000/1000, loss 0.250, 1:40");
  }

  @Test
  void aLogGetsAFewPlainLines() {
    assertThat(play(false, 1, 1000).lines())
        .hasSize(4)
        .allMatch(line -> line.matches("values: \\d+/1000, loss 0.250, \\d:\\d\\d( left)?"));
  }

  @Test
  void aResumedStageIsTimedFromWhereItResumedAndABrokenBarIsWiped() {
    assertThat(play(true, 900, 910)).contains("0:10 left").endsWith("    \r");
  }
}
