package io.github.hessketch.spark.internal.cache;

import io.github.hessketch.linalg.internal.DenseStorage;
import io.github.hessketch.linalg.internal.SparseStorage;
import io.github.hessketch.linalg.internal.Storage;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;

/** The arrays behind the rows of one block, in a form that Spark can spill and send. */
abstract sealed class BlockEntries implements Serializable {
  private static final long serialVersionUID = 1L;

  final int rows;
  final int columns;

  private BlockEntries(List<Vector> vectors) {
    rows = vectors.size();
    columns = vectors.get(0).size();
  }

  /** Packs vectors of one size, of either kind, in the form that suits them as a whole. */
  static BlockEntries of(List<Vector> vectors) {
    long stored = vectors.stream().mapToLong(Vector::numActives).sum();
    return 2 * stored < (long) vectors.size() * vectors.get(0).size()
        ? new Sparse(vectors, (int) stored)
        : new Dense(vectors);
  }

  /** Wraps the arrays without copying them. */
  abstract Storage storage();

  private static final class Dense extends BlockEntries {
    private static final long serialVersionUID = 1L;

    /** 256 kB an array: below the size at which G1 rounds one up to whole regions. */
    private static final int ARRAY_ENTRIES = 1 << 15;

    private final int shift;
    private final double[][] arrays;

    Dense(List<Vector> vectors) {
      super(vectors);
      shift = 31 - Integer.numberOfLeadingZeros(Math.max(1, ARRAY_ENTRIES / columns));
      arrays = new double[((rows - 1) >> shift) + 1][];
      for (int k = 0; k < arrays.length; k++) {
        int count = Math.min(1 << shift, rows - (k << shift));
        arrays[k] = new double[count * columns];
        for (int i = 0; i < count; i++) {
          double[] row = vectors.get((k << shift) + i).toArray();
          System.arraycopy(row, 0, arrays[k], i * columns, columns);
        }
      }
    }

    @Override
    Storage storage() {
      return DenseStorage.blocks(rows, columns, arrays, shift);
    }
  }

  private static final class Sparse extends BlockEntries {
    private static final long serialVersionUID = 1L;

    private final int[] starts;
    private final int[] indices;
    private final double[] values;

    Sparse(List<Vector> vectors, int stored) {
      super(vectors);
      starts = new int[rows + 1];
      indices = new int[stored];
      values = new double[stored];
      for (int i = 0; i < rows; i++) {
        SparseVector row =
            vectors.get(i) instanceof SparseVector sparse ? sparse : vectors.get(i).toSparse();
        int count = row.numActives();
        System.arraycopy(row.indices(), 0, indices, starts[i], count);
        System.arraycopy(row.values(), 0, values, starts[i], count);
        starts[i + 1] = starts[i] + count;
      }
    }

    @Override
    Storage storage() {
      return SparseStorage.checked(rows, columns, starts, indices, values);
    }
  }
}
