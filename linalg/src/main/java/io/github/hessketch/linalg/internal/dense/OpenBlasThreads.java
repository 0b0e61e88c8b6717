package io.github.hessketch.linalg.internal.dense;

import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.openblas.presets.openblas_nolapack.MklSetNumThreadsLocal;
import org.bytedeco.openblas.presets.openblas_nolapack.SetNumThreads;
import org.jspecify.annotations.Nullable;

/**
 * The thread count of the OpenBLAS that has been loaded. JavaCPP's own getter only remembers what
 * its setter was last given, and that setter also changes MKL. So this calls OpenBLAS by address.
 */
final class OpenBlasThreads {
  /** JavaCPP has no type for a function without arguments. C ignores the one that this passes. */
  private final @Nullable MklSetNumThreadsLocal getter;

  private final @Nullable SetNumThreads setter;

  /** Another BLAS may stand in for OpenBLAS. It lacks both functions, and is left as it is. */
  OpenBlasThreads() {
    Pointer get = Loader.addressof("openblas_get_num_threads");
    Pointer set = Loader.addressof("openblas_set_num_threads");
    getter = get == null ? null : new MklSetNumThreadsLocal() {}.put(get);
    setter = set == null ? null : new SetNumThreads() {}.put(set);
  }

  int get() {
    return getter == null ? 1 : getter.call(0);
  }

  void set(int threads) {
    if (setter != null) {
      setter.call(threads);
    }
  }
}
