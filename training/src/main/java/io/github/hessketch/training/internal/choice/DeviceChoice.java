package io.github.hessketch.training.internal.choice;

import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.journal.Notes;
import io.github.hessketch.training.internal.torch.Devices;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Decides where a run's descents go. It waits for the first, so a run without any loads no engine.
 */
public final class DeviceChoice {
  private final String asked;
  private final UnaryOperator<String> resolver;
  private final Notes notes;
  private @Nullable String chosen;

  /** The resolver turns a name into "cpu" or "gpu:INDEX". A GPU that is named must be there now. */
  public DeviceChoice(String asked, UnaryOperator<String> resolver, Notes notes) {
    this.asked = asked.equals("auto") ? asked : resolver.apply(asked);
    this.resolver = resolver;
    this.notes = notes;
  }

  String forSteps(Workload workload, int batchSize) {
    if (chosen == null) {
      chosen = resolver.apply(asked);
      if (asked.equals("auto") && !chosen.equals(Devices.CPU) && !workload.suitsGpu(batchSize)) {
        notes.add(
            "the steps are too small to gain from "
                + chosen
                + ", so they ran on the CPU; --device gpu overrides that");
        chosen = Devices.CPU;
      }
    }
    return chosen;
  }

  /** Returns the device, if there has been a descent. */
  public Optional<String> used() {
    return Optional.ofNullable(chosen);
  }
}
