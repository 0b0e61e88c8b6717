package io.github.hessketch.cli.internal;

/**
 * Turns the Vector API on after the JVM has started.
 *
 * <p>The usual way, {@code --add-modules jdk.incubator.vector}, prints a warning that nothing
 * silences and gives up the JVM's archived module graph. The JDK's own late loader does neither;
 * the jar's manifest exports it to us.
 */
public final class VectorModule {
  private static final String NAME = "jdk.incubator.vector";

  private VectorModule() {}

  /** Returns whether the module is now there. Without it the scalar kernels run. */
  public static boolean load() {
    if (ModuleLayer.boot().findModule(NAME).isPresent()) {
      return true;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, NAME);
      return true;
    } catch (ReflectiveOperationException unavailable) {
      return false;
    }
  }
}
