package io.github.hessketch.models.internal.safetensors;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.AtomicFiles;
import io.github.hessketch.linalg.internal.support.Memory;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads and writes safetensors files. */
public final class Safetensors {
  /** The header's key for the metadata. */
  public static final String METADATA = "__metadata__";

  private Safetensors() {}

  /** Writes the tensors in the map's order, atomically. */
  public static void write(Path file, Map<String, String> metadata, Map<String, Tensor> tensors)
      throws IOException {
    List<SafetensorsHeader.Entry> entries = new ArrayList<>();
    long start = 0;
    for (Map.Entry<String, Tensor> named : tensors.entrySet()) {
      Tensor tensor = named.getValue();
      long end = start + tensor.bytes().capacity();
      entries.add(
          new SafetensorsHeader.Entry(named.getKey(), tensor.type(), tensor.shape(), start, end));
      start = end;
    }
    AtomicFiles.write(
        file,
        out -> {
          new SafetensorsHeader(metadata, entries).write(out);
          for (Tensor tensor : tensors.values()) {
            Channels.newChannel(out).write(tensor.bytes().duplicate());
          }
        });
  }

  /**
   * Reads what follows the header. Sizes are checked against the file before anything is allocated.
   */
  public static Map<String, Tensor> readTensors(FileChannel file, SafetensorsHeader header)
      throws IOException {
    long declared = 0;
    for (SafetensorsHeader.Entry entry : header.entries()) {
      if (entry.start() != declared || entry.end() < entry.start() || !fits(entry)) {
        throw new InvalidInputException(
            "the file is damaged: the shape and offsets of \"" + entry.name() + "\" do not agree");
      }
      declared = entry.end();
    }
    long present = file.size() - file.position();
    if (declared != present) {
      throw new InvalidInputException(
          "the file is "
              + (declared > present ? "truncated" : "damaged")
              + ": its header declares "
              + declared
              + " bytes of tensors, but it holds "
              + present);
    }
    Memory.require(4 * declared, "loading it");
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    for (SafetensorsHeader.Entry entry : header.entries()) {
      ByteBuffer bytes = readFully(file, entry.end() - entry.start());
      tensors.put(entry.name(), new Tensor(entry.type(), entry.shape(), bytes));
    }
    return tensors;
  }

  /** Tensors of other types are never decoded, so their size is not checked. */
  private static boolean fits(SafetensorsHeader.Entry entry) {
    if (!List.of(Tensor.INT, Tensor.LONG, Tensor.DOUBLE).contains(entry.type())) {
      return true;
    }
    double size = entry.type().equals(Tensor.INT) ? 4 : 8;
    for (int length : entry.shape()) {
      size *= length < 0 ? Double.NaN : length;
    }
    return size == (double) (entry.end() - entry.start());
  }

  static ByteBuffer readFully(FileChannel file, long size) throws IOException {
    ByteBuffer bytes = Tensor.allocate(size);
    while (bytes.hasRemaining()) {
      if (file.read(bytes) < 0) {
        throw new EOFException("it ended early");
      }
    }
    return bytes.rewind();
  }
}
