package io.github.hessketch.data.internal.numpy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.SparseMatrix;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Reads what {@code scipy.sparse.save_npz} writes, and a {@code numpy.savez} of one array. */
public final class NpzReader {
  public static final String MAGIC = "PK\003\004";

  private final InputFile source;
  private final Map<String, NpyArray> arrays = new TreeMap<>();
  private String format = "";
  private long unpackedBytes;
  private int rows;
  private int columns;

  private NpzReader(InputFile source) {
    this.source = source;
  }

  public static FileContents read(InputFile source, ReadSettings options) throws IOException {
    NpzReader reader = new NpzReader(source);
    reader.unpack();
    return reader.format.isEmpty()
        ? reader.onlyArray().contents(source, options)
        : FileContents.orientAndSelect(source, reader.sparse(), options);
  }

  /** Opens a .npz that holds one dense array. */
  public static NpyArray array(InputFile source) throws IOException {
    NpzReader reader = new NpzReader(source);
    reader.unpack();
    return reader.onlyArray();
  }

  private NpyArray onlyArray() {
    if (arrays.size() != 1) {
      throw source.error(
          "it holds the arrays "
              + Messages.list(arrays.keySet().stream().map(Messages::quote).toList())
              + "; save one array to a file");
    }
    return arrays.values().iterator().next();
  }

  private void unpack() throws IOException {
    if (!source.isGzipped() && source.path().getFileSystem().equals(FileSystems.getDefault())) {
      unpack(source.path());
      return;
    }
    Path copy = Files.createTempFile("hessketch", ".npz");
    try (InputStream in = source.open();
        OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
      unpack(copy);
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  /** Goes by the directory at the end: in an archive written to a stream, only it has the sizes. */
  private void unpack(Path archive) throws IOException {
    try (ZipFile zip = open(archive)) {
      if (zip.size() > Limits.NPZ_ARRAYS) {
        zip.stream().forEach(entry -> requireArray(entry.getName()));
        throw source.error("it holds more than " + Limits.NPZ_ARRAYS + " arrays");
      }
      for (ZipEntry entry : Collections.list(zip.entries())) {
        requireArray(entry.getName());
        try (CheckedInputStream in =
            new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
          member(entry.getName(), in);
          // ZipFile leaves the checksum to its caller.
          if (in.getChecksum().getValue() != entry.getCrc()) {
            throw new ZipException(entry.getName() + " fails its checksum");
          }
        }
      }
    } catch (IllegalArgumentException e) {
      throw e instanceof InvalidInputException ? e : source.error("the zip archive is corrupt");
    }
  }

  private ZipFile open(Path archive) throws IOException {
    try {
      return new ZipFile(archive.toFile(), ISO_8859_1);
    } catch (ZipException | EOFException e) {
      throw source.error("this is not a .npz file, or it is truncated or corrupt");
    }
  }

  private void requireArray(String name) {
    if (!name.endsWith(".npy")) {
      throw source.error(
          "this is a zip archive or a workbook, since it holds "
              + Messages.quote(name)
              + "; unpack it, or save the sheet as CSV");
    }
  }

  private void member(String name, InputStream in) throws IOException {
    NpyHeader header = NpyHeader.read(source, in);
    if (name.equals("format.npy")
        && (header.type().startsWith("S") || header.type().startsWith("U"))) {
      // Bytes, or UTF-32 whose letters are padded with zeros.
      format = new String(in.readNBytes(64), ISO_8859_1).replace("\0", "");
    } else {
      // Members may share their packed bytes, so the limit is on all of them together.
      unpackedBytes += header.count() * NpyType.of(source, header.type()).bytes;
      if (!source.isGzipped()) {
        source.checkUnpacked(unpackedBytes);
      }
      source.requireMemory(unpackedBytes);
      arrays.put(
          name.substring(0, name.length() - ".npy".length()), NpyArray.unpack(source, header, in));
    }
  }

  private SparseMatrix sparse() {
    NpyArray shape = integers("shape");
    if (shape.count() != 2) {
      throw source.error("the sparse array has " + shape.count() + " axes, and a matrix is needed");
    }
    rows = index(shape, 0, Limits.ROWS + 1L, "row count");
    columns = index(shape, 1, Limits.COLUMNS + 1L, "column count");
    NpyArray data = array("data");
    if (rows == 0 || columns == 0 || data.count() > Limits.ENTRIES) {
      throw source.error(
          "a "
              + rows
              + " x "
              + columns
              + " matrix with "
              + data.count()
              + " entries cannot be read");
    }
    long bytesPerEntry = format.equals("csr") ? 12 : 28;
    source.requireMemory(bytesPerEntry * data.count() + 8L * rows + 4L * columns);
    return switch (format) {
      case "csr" -> compressed(data, rows, columns);
      case "csc" -> compressed(data, columns, rows).transpose();
      case "coo" -> coordinates(data);
      case "dia" -> diagonals(data);
      case "bsr" -> blocks(data);
      default ->
          throw source.error("the sparse format " + Messages.quote(format) + " is not known");
    };
  }

  private SparseMatrix compressed(NpyArray data, int major, int minor) {
    int[] starts = starts(major, data.count());
    int[] indices = indices(starts[major], minor);
    double[] values = new double[indices.length];
    data.read(0, values.length, values, 0);
    return SparseMatrix.csr(major, minor, starts, indices, values);
  }

  private int[] starts(int major, long entries) {
    NpyArray stored = integers("indptr");
    require(stored.count() == major + 1L && stored.get(0) == 0, "indptr does not fit the shape");
    require(integers("indices").count() == entries, "indices and data differ in length");
    int[] starts = new int[major + 1];
    for (int i = 1; i <= major; i++) {
      starts[i] = index(stored, i, entries + 1, "indptr value");
      require(starts[i] >= starts[i - 1], "indptr decreases");
    }
    return starts;
  }

  private int[] indices(int count, int bound) {
    NpyArray stored = integers("indices");
    int[] indices = new int[count];
    Arrays.setAll(indices, k -> index(stored, k, bound, "index"));
    return indices;
  }

  /** SciPy stores the indices as row and col, or as the two rows of coords. */
  private SparseMatrix coordinates(NpyArray data) {
    SparseMatrix.Builder builder = SparseMatrix.builder();
    if (arrays.containsKey("coords")) {
      NpyArray both = integers("coords");
      require(both.shape().equals(List.of(2, (int) data.count())), "coords does not fit the data");
      for (int k = 0; k < data.count(); k++) {
        builder.add(
            index(both.at(0, k), rows, "row"),
            index(both.at(1, k), columns, "column"),
            data.get(k));
      }
      return builder.build(rows, columns);
    }
    NpyArray row = integers("row");
    NpyArray column = integers("col");
    require(
        row.count() == data.count() && column.count() == data.count(),
        "row, col and data differ in length");
    for (long k = 0; k < data.count(); k++) {
      builder.add(index(row, k, rows, "row"), index(column, k, columns, "column"), data.get(k));
    }
    return builder.build(rows, columns);
  }

  /** Entry (k, j) of the data lies in column j, on the diagonal with the k-th offset. */
  private SparseMatrix diagonals(NpyArray data) {
    NpyArray offsets = integers("offsets");
    require(
        data.shape().size() == 2 && data.shape().get(0) == offsets.count(),
        "offsets do not fit the data");
    SparseMatrix.Builder builder = SparseMatrix.builder();
    int length = data.shape().get(1);
    for (int k = 0; k < offsets.count(); k++) {
      for (int j = 0; j < Math.min(length, columns); j++) {
        double row = j - offsets.get(k);
        if (row >= 0 && row < rows) {
          builder.add((int) row, j, data.at(k, j));
        }
      }
    }
    return builder.build(rows, columns);
  }

  private SparseMatrix blocks(NpyArray data) {
    require(data.shape().size() == 3, "the data is not a list of blocks");
    int height = data.shape().get(1);
    int width = data.shape().get(2);
    require(
        height > 0 && width > 0 && rows % height == 0 && columns % width == 0,
        "the blocks do not fit the shape");
    int[] starts = starts(rows / height, data.shape().get(0));
    int[] indices = indices(starts[rows / height], columns / width);
    SparseMatrix.Builder builder = SparseMatrix.builder();
    for (int row = 0; row < rows; row++) {
      for (int k = starts[row / height]; k < starts[row / height + 1]; k++) {
        for (int j = 0; j < width; j++) {
          builder.add(row, indices[k] * width + j, data.at(k, row % height, j));
        }
      }
    }
    return builder.build(rows, columns);
  }

  private NpyArray array(String name) {
    NpyArray array = arrays.get(name);
    if (array == null) {
      throw source.error(
          "the sparse matrix has no array "
              + Messages.quote(name)
              + "; it is truncated or corrupt");
    }
    return array;
  }

  private NpyArray integers(String name) {
    NpyArray array = array(name);
    if (!array.type().isInteger()) {
      throw source.error("the sparse matrix is corrupt: " + name + " does not hold integers");
    }
    return array;
  }

  private int index(NpyArray array, long element, long bound, String what) {
    return index(array.get(element), bound, what);
  }

  private int index(double value, long bound, String what) {
    if (value < 0 || value >= (double) bound) {
      throw source.error("the " + what + " " + (long) value + " is not from 0 to " + (bound - 1));
    }
    return (int) value;
  }

  private void require(boolean holds, String problem) {
    if (!holds) {
      throw source.error("the sparse matrix is corrupt: " + problem);
    }
  }
}
