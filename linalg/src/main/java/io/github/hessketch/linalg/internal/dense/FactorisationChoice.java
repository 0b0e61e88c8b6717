package io.github.hessketch.linalg.internal.dense;

import java.util.List;

/** Loads OpenBLAS on the first large factorisation. */
final class FactorisationChoice {
  static final Factorisations BEST = load();

  private FactorisationChoice() {}

  /**
   * Spark's MLlib loads the system's BLAS, which crashes the JVM if it finds our OpenBLAS already
   * there under the same name. The other order is safe, so it goes first where it is present.
   */
  private static void loadNetlibFirst() {
    for (String name :
        List.of("dev.ludovic.netlib.blas.BLAS", "dev.ludovic.netlib.lapack.LAPACK")) {
      try {
        Class.forName(name).getMethod("getInstance").invoke(null);
      } catch (ReflectiveOperationException | LinkageError absent) {
        return;
      }
    }
  }

  private static Factorisations load() {
    if (FactorisationChoice.class.getResource("/org/bytedeco/openblas/global/openblas.class")
        != null) {
      loadNetlibFirst();
    }
    try {
      return new OpenBlasFactorisations();
    } catch (LinkageError e) {
      System.getLogger(Factorisations.class.getName())
          .log(System.Logger.Level.DEBUG, "Factoring in Java, as OpenBLAS did not load", e);
      return JavaFactorisations.INSTANCE;
    }
  }
}
