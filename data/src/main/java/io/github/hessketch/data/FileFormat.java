package io.github.hessketch.data;

import io.github.hessketch.linalg.InvalidInputException;
import java.util.Locale;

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
  TABLE;

  /**
   * Returns the format called {@code npy}, {@code npz}, {@code mtx}, {@code libsvm} or {@code csv}.
   */
  public static FileFormat parse(String name) {
    return switch (name.strip().toLowerCase(Locale.ROOT)) {
      case "npy" -> NPY;
      case "npz" -> NPZ;
      case "mtx" -> MATRIX_MARKET;
      case "libsvm" -> LIBSVM;
      case "csv", "tsv", "table" -> TABLE;
      default ->
          throw new InvalidInputException(
              "--format must be npy, npz, mtx, libsvm or csv, not " + Messages.quote(name));
    };
  }
}
