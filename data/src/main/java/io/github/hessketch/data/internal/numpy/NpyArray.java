package io.github.hessketch.data.internal.numpy;

import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.LocalMatrix;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The elements of a .npy array: in a memory map if the file is large, else on the heap. */
public final class NpyArray {
  /** Smaller files are read whole, which leaves them free to be replaced or deleted. */
  private static final long MAPPED_FROM_BYTES = 8 << 20;

  private static final int MAPPED_CHUNK_BITS = 30;
  private static final int HEAP_CHUNK_BITS = 18;

  private final NpyHeader header;
  private final NpyType type;
  private final ByteBuffer[] chunks;

  /** Set if the chunks are a map of a file that another program could rewrite. */
  private @Nullable MappedFile file;

  /** A chunk holds 2^shift elements. */
  private final int shift;

  private NpyArray(NpyHeader header, NpyType type, ByteBuffer[] chunks, int chunkBits) {
    this.header = header;
    this.type = type;
    this.chunks = chunks;
    shift = chunkBits - Integer.numberOfTrailingZeros(type.bytes);
  }

  public static NpyArray open(InputFile source) throws IOException {
    try (InputStream in = source.open()) {
      NpyHeader header = NpyHeader.read(source, in);
      if (source.isGzipped()) {
        source.checkUnpacked(header.count() * NpyType.of(source, header.type()).bytes);
        return unpack(source, header, in);
      }
      NpyType type = NpyType.of(source, header.type());
      long bytes = header.count() * type.bytes;
      long present = source.size() - header.length();
      if (bytes != present) {
        throw source.error(
            "shape "
                + header.shape()
                + " needs "
                + bytes
                + " bytes of data, but the file has "
                + present
                + (present < bytes
                    ? "; it is truncated"
                    : "; it is corrupt or holds several arrays"));
      }
      return bytes < MAPPED_FROM_BYTES ? load(header, type, in) : map(source, header, type);
    }
  }

  /** Reads the data from a compressed stream, and on to its end, where the checksum is tested. */
  static NpyArray unpack(InputFile source, NpyHeader header, InputStream in) throws IOException {
    NpyType type = NpyType.of(source, header.type());
    source.requireMemory(header.count() * type.bytes);
    NpyArray array = load(header, type, in);
    if (in.read() >= 0) {
      throw source.error("there is more data than shape " + header.shape() + " needs");
    }
    return array;
  }

  private static NpyArray load(NpyHeader header, NpyType type, InputStream in) throws IOException {
    List<ByteBuffer> chunks = new ArrayList<>();
    for (long left = header.count() * type.bytes; left > 0; left -= 1 << HEAP_CHUNK_BITS) {
      byte[] bytes = NpyHeader.readFully(in, (int) Math.min(left, 1 << HEAP_CHUNK_BITS));
      chunks.add(ByteBuffer.wrap(bytes).order(header.order()));
    }
    return new NpyArray(header, type, chunks.toArray(new ByteBuffer[0]), HEAP_CHUNK_BITS);
  }

  private static NpyArray map(InputFile source, NpyHeader header, NpyType type) throws IOException {
    List<ByteBuffer> chunks = new ArrayList<>();
    try (FileChannel channel = FileChannel.open(source.path())) {
      for (long at = header.length(); at < source.size(); at += 1 << MAPPED_CHUNK_BITS) {
        long size = Math.min(source.size() - at, 1 << MAPPED_CHUNK_BITS);
        chunks.add(channel.map(FileChannel.MapMode.READ_ONLY, at, size).order(header.order()));
      }
    }
    NpyArray array =
        new NpyArray(header, type, chunks.toArray(new ByteBuffer[0]), MAPPED_CHUNK_BITS);
    array.file =
        new MappedFile(
            source.name(),
            source.path(),
            Files.readAttributes(source.path(), BasicFileAttributes.class));
    return array;
  }

  /** Refuses to go on if the mapped file has been written to. */
  void requireUnchanged() {
    if (file != null) {
      file.requireUnchanged();
    }
  }

  public List<Integer> shape() {
    return header.shape();
  }

  long count() {
    return header.count();
  }

  NpyType type() {
    return type;
  }

  /** The array as a file's one matrix. A vector is a column. */
  public FileContents contents(InputFile source, ReadSettings options) {
    List<Integer> shape = shape();
    if (shape.isEmpty() || shape.size() > 2) {
      throw source.error(
          "the array has shape "
              + shape
              + ", and a matrix or a vector is needed"
              + (shape.size() == 3 ? "; a 3-D array is a family, for train and evaluate" : ""));
    }
    int rows = shape.get(0);
    int columns = shape.size() == 1 ? 1 : shape.get(1);
    NpyRows layout =
        header.fortranOrder()
            ? new NpyRows(this, 0, rows, columns, 1, rows)
            : new NpyRows(this, 0, rows, columns, columns, 1);
    return FileContents.select(
        source, matrix(source, layout, options.transpose()), List.of(), options, shape.size() == 1);
  }

  /** The matrix at an index of the first axis. In a 2-D array it is a column. */
  public LocalMatrix slice(InputFile source, int index, boolean transpose) {
    long size = shape().get(0);
    int rows = shape().get(1);
    int columns = shape().size() == 2 ? 1 : shape().get(2);
    NpyRows layout =
        header.fortranOrder()
            ? new NpyRows(this, index, rows, columns, size, size * rows)
            : new NpyRows(this, (long) index * rows * columns, rows, columns, columns, 1);
    return matrix(source, layout, transpose);
  }

  private LocalMatrix matrix(InputFile source, NpyRows stored, boolean transpose) {
    NpyRows layout = transpose ? stored.transposed() : stored;
    if (count() == 0) {
      throw source.error("the array is empty: its shape is " + shape());
    }
    if (layout.columns() > Limits.COLUMNS) {
      throw source.error(layout.columns() + " columns are over the limit of " + Limits.COLUMNS);
    }
    if ((long) layout.rows() * layout.columns() * Double.BYTES < MAPPED_FROM_BYTES) {
      double[] values = new double[layout.rows() * layout.columns()];
      layout.read(0, layout.rows(), values);
      return DenseMatrix.wrap(values, layout.rows(), layout.columns());
    }
    return DenseMatrix.backedBy(layout.rows(), layout.columns(), layout);
  }

  /** The element with these indices, whatever the order of storage. */
  double at(int... indices) {
    long element = 0;
    for (int k = 0; k < indices.length; k++) {
      int axis = header.fortranOrder() ? indices.length - 1 - k : k;
      element = element * shape().get(axis) + indices[axis];
    }
    return get(element);
  }

  double get(long element) {
    return type.get(chunks[(int) (element >> shift)], withinChunk(element) * type.bytes);
  }

  void read(long first, int count, double[] into, int offset) {
    int done = 0;
    while (done < count) {
      long element = first + done;
      int run = Math.min(count - done, (1 << shift) - withinChunk(element));
      type.read(chunks[(int) (element >> shift)], withinChunk(element), run, into, offset + done);
      done += run;
    }
  }

  private int withinChunk(long element) {
    return (int) (element & ((1 << shift) - 1));
  }
}
