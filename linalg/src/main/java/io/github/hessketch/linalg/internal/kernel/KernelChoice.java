package io.github.hessketch.linalg.internal.kernel;

import java.util.concurrent.atomic.AtomicBoolean;

/** Loads the vector kernels by name, once, so that nothing else refers to the incubator module. */
final class KernelChoice {
  static final Kernels BEST = choose();

  /** From here on, the vector kernels save a solve more time than a user needs to notice. */
  private static final long LARGE_ENTRIES = 1 << 24;

  private static final AtomicBoolean ADVISED = new AtomicBoolean();

  private KernelChoice() {}

  static void adviseOn(long entries) {
    if (entries >= LARGE_ENTRIES
        && !ADVISED.getAndSet(true)
        && ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      System.getLogger(Kernels.class.getName())
          .log(
              System.Logger.Level.INFO,
              "Large dense problems are solved faster if java is started with --add-modules jdk.incubator.vector");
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
