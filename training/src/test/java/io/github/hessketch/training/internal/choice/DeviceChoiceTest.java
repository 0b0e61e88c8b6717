package io.github.hessketch.training.internal.choice;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.journal.Notes;
import org.junit.jupiter.api.Test;

/** A resolver that claims a GPU stands in for one. */
class DeviceChoiceTest {
  private static final Workload SMALL = new Workload(370, 9, 370 * 9, 54, true, 6);
  private static final Workload LARGE = new Workload(100_000, 500, 50_000_000, 3000, false, 6);

  private final Notes notes = new Notes(message -> {});

  private String choose(String asked, Workload workload) {
    return new DeviceChoice(asked, name -> "gpu:0", notes).forSteps(workload, 20);
  }

  @Test
  void autoKeepsSmallStepsOnTheCpuAndSaysSo() {
    assertThat(choose("auto", LARGE)).isEqualTo("gpu:0");
    assertThat(choose("gpu", SMALL)).isEqualTo("gpu:0");
    assertThat(notes.list()).isEmpty();
    assertThat(choose("auto", SMALL)).isEqualTo("cpu");
    assertThat(notes.list()).singleElement().asString().contains("too small", "gpu:0");
  }
}
