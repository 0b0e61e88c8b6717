package io.github.hessketch.linalg.internal.kernel;

import java.util.concurrent.atomic.AtomicBoolean;

/** Loads the vector kernels by name, once, so that nothing else refers to the incubator module. */
final class KernelChoice {
  private static final String MODULE = "jdk.incubator.vector";
  private static final boolean HAS_MODULE =
      ModuleLayer.boot().findModule(MODULE).isPresent() || loadModuleLate();

  static final Kernels BEST = choose();

  /** From here on, the vector kernels save a solve more time than a user needs to notice. */
  private static final long LARGE_ENTRIES = 1 << 24;

  private static final AtomicBoolean ADVISED = new AtomicBoolean();

  private KernelChoice() {}

  static void adviseOn(long entries) {
    if (entries >= LARGE_ENTRIES && !HAS_MODULE && !ADVISED.getAndSet(true)) {
      System.getLogger(Kernels.class.getName())
          .log(
              System.Logger.Level.INFO,
              "Large dense problems are solved faster if java is started with --add-modules jdk.incubator.vector");
    }
  }

  /**
   * The usual way to the module, {@code --add-modules}, prints a warning that nothing silences. The
   * JDK's own late loader does not, but works only where its package is exported to us, as the
   * manifest of the command line has it.
   */
  private static boolean loadModuleLate() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, MODULE);
      return true;
    } catch (ReflectiveOperationException unavailable) {
      return false;
    }
  }

  private static Kernels choose() {
    try {
      return Class.forName(Kernels.class.getPackageName() + ".VectorKernels")
          .asSubclass(Kernels.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      System.getLogger(Kernels.class.getName())
          .log(
              System.Logger.Level.DEBUG,
              "Using scalar kernels. Vector ones need --add-modules jdk.incubator.vector, and AVX2 or NEON",
              e);
      return ScalarKernels.INSTANCE;
    }
  }
}
