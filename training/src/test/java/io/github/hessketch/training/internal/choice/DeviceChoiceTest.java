package io.github.hessketch.training.internal.choice;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.training.Method;
import io.github.hessketch.training.Optimizer;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.journal.Notes;
import org.junit.jupiter.api.Test;

/** A resolver that claims a GPU stands in for one. */
class DeviceChoiceTest {
  private static final Workload SMALL = new Workload(50, 370, 9, 370 * 9, true);
  private static final Workload LARGE = new Workload(50, 100_000, 500, 50_000_000, false);

  private final Notes notes = new Notes(message -> {});

  private String choose(String asked, Workload workload) {
    return choose(asked, workload, Method.AUTO);
  }

  private String choose(String asked, Workload workload, Method method) {
    Recipe recipe =
        new Recipe(
            method, 6 * workload.columns(), 0, Optimizer.ADAM, 1.0, new Recipe.Length(20, 9, 9));
    return DeviceChoice.of(asked, name -> "gpu:0", workload, recipe, notes);
  }

  @Test
  void aGpuThatWasAskedForAndHasNothingToDoIsPointedOut() {
    assertThat(choose("gpu", LARGE, Method.PLACED)).isEqualTo("cpu");
    assertThat(notes.list()).singleElement().asString().contains("takes none");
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
