package io.github.hessketch.data;

/** The formats that a matrix can be read from. Each may also be gzipped. */
public enum FileFormat {
  /** NumPy's .npy, versions 1 to 3. */
  NPY,
  /** SciPy's sparse .npz, or a NumPy .npz that holds one array. */
  NPZ,
  /** Matrix Market, array or coordinate. */
  MATRIX_MARKET,
  /** LIBSVM's sparse rows, each after its label. */
  LIBSVM,
  /** Delimited text: CSV and its relatives. */
  TABLE
}
