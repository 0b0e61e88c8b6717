package io.github.hessketch.training.internal.choice;

import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.journal.Notes;
import io.github.hessketch.training.internal.torch.Devices;
import java.util.function.UnaryOperator;

/** Decides where a run's tensors go. A run without gradient steps loads no engine. */
public final class DeviceChoice {
  private DeviceChoice() {}

  /**
   * Returns "cpu" or "gpu:INDEX" for a run that starts from this recipe.
   *
   * @param resolver turns a name into one of those, and refuses a GPU that is not there
   */
  public static String of(
      String asked, UnaryOperator<String> resolver, Workload workload, Recipe recipe, Notes notes) {
    boolean auto = asked.equals("auto");
    String found = auto && !recipe.takesSteps() ? Devices.CPU : resolver.apply(asked);
    if (found.equals(Devices.CPU)) {
      return found;
    }
    if (!recipe.takesSteps()) {
      notes.add("only gradient steps use a GPU, and this run takes none, so it ran on the CPU");
      return Devices.CPU;
    }
    if (auto && !workload.suitsGpu(recipe.sketchRows(), recipe.batchSize())) {
      notes.add(
          "the steps are too small to gain from "
              + found
              + ", so they ran on the CPU; --device gpu overrides that");
      return Devices.CPU;
    }
    return found;
  }
}
