package io.github.hessketch.training.internal.torch;

import io.github.hessketch.linalg.InvalidInputException;
import java.util.Map;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Keeps DJL off the network while it loads, and otherwise leaves its setting to the host
 * application. Loading is the only time that DJL would go there for us: to report to a cloud
 * metadata address, and to download native libraries.
 */
final class Offline {
  private static final String OFFLINE = "ai.djl.offline";
  private static final String NO_TRACKING = "OPT_OUT_TRACKING";

  private Offline() {}

  /** Runs {@code load} with DJL offline. Its tracking stays off afterwards. */
  static <T> T during(Properties system, Supplier<T> load) {
    system.setProperty(NO_TRACKING, "true");
    Object before = system.setProperty(OFFLINE, "true");
    try {
      return load.get();
    } finally {
      if (before == null) {
        system.remove(OFFLINE);
      } else {
        system.put(OFFLINE, before);
      }
    }
  }

  /**
   * DJL reads the environment before the properties, so {@code DJL_OFFLINE=false} defeats {@link
   * #during}. Loading is then refused, unless it has no reason to use the network.
   */
  static void requireNoCall(Map<String, String> environment, BooleanSupplier librariesAtHand) {
    if (isOn(environment, "DJL_OFFLINE")
        || (isOn(environment, NO_TRACKING) && librariesAtHand.getAsBoolean())) {
      return;
    }
    throw new InvalidInputException(
        "with DJL_OFFLINE="
            + environment.get("DJL_OFFLINE")
            + ", loading PyTorch would use the network, which Hessketch never does; unset it, or"
            + " load the engine in your own code before training");
  }

  private static boolean isOn(Map<String, String> environment, String name) {
    return Boolean.parseBoolean(environment.getOrDefault(name, "true"));
  }
}
