package io.github.hessketch.linalg.internal.kernel;

/** Loads the vector kernels by name, once, so that nothing else refers to the incubator module. */
final class KernelChoice {
  static final Kernels BEST = choose();

  private KernelChoice() {}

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
      return new ScalarKernels();
    }
  }
}
