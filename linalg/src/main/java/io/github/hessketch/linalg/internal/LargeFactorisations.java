package io.github.hessketch.linalg.internal;

/** Loads OpenBLAS on the first large factorisation. */
final class LargeFactorisations {
  static final Factorisations BEST = load();

  private LargeFactorisations() {}

  /** Looks for the library apart from loading it. */
  static final class Presence {
    static final boolean FOUND =
        Presence.class.getResource("/org/bytedeco/openblas/global/openblas.class") != null;

    private Presence() {}
  }

  private static Factorisations load() {
    try {
      return new OpenBlasFactorisations();
    } catch (LinkageError e) {
      System.getLogger(Factorisations.class.getName())
          .log(System.Logger.Level.DEBUG, "Factoring with EJML, as OpenBLAS did not load", e);
      return EjmlFactorisations.INSTANCE;
    }
  }
}
