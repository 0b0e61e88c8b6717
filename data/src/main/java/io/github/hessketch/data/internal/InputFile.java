package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.Memory;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.zip.GZIPInputStream;

/**
 * A file that is being read: its unpacked bytes, and the errors and notes that name it. Detection
 * reads the start several times, so a pipe is first copied to a temporary file.
 */
public final class InputFile implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final Path given;
  private final boolean piped;
  private final Path path;
  private final long size;
  private final boolean gzipped;
  private final Set<String> notes = new LinkedHashSet<>();

  /** How far into the file reading has come. */
  private long position;

  /** Opens a file, a pipe or, for the path {@code -}, standard input. */
  public InputFile(Path file) throws IOException {
    given = file;
    if (!isStandardInput(file) && Files.isDirectory(file)) {
      throw error("this is a folder, and a file is needed");
    }
    piped = isStandardInput(file) || !Files.isRegularFile(file);
    path = piped ? PipeCopy.of(file) : file;
    size = Files.size(path);
    try (InputStream in = Files.newInputStream(path)) {
      gzipped = in.read() == 0x1f && in.read() == 0x8b;
    }
  }

  public static boolean isStandardInput(Path file) {
    return file.toString().equals("-");
  }

  /** What messages call a file. */
  public static String nameOf(Path file) {
    return isStandardInput(file) ? "standard input" : file.toString();
  }

  public String name() {
    return nameOf(given);
  }

  /** A regular file with the bytes, until {@link #close}. A map of it outlasts that. */
  public Path path() {
    return path;
  }

  public String extension() {
    return extension(given);
  }

  public long size() {
    return size;
  }

  public boolean isGzipped() {
    return gzipped;
  }

  /** The extension in lower case, not counting a final {@code .gz}. */
  public static String extension(Path path) {
    String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
    String stem = name.endsWith(".gz") ? name.substring(0, name.length() - 3) : name;
    int dot = stem.lastIndexOf('.');
    return dot < 0 ? "" : stem.substring(dot + 1);
  }

  /** Opens the unpacked bytes from their start. */
  public InputStream open() throws IOException {
    InputStream file =
        new Counted(Files.newInputStream(path)) {
          @Override
          void reached(long count) {
            position = Math.max(position, count);
          }
        };
    try {
      return gzipped ? limited(new GZIPInputStream(file, BUFFER_BYTES)) : file;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /** Text need not fit in the heap, so it is stopped only if it is also far ahead of its bytes. */
  private InputStream limited(InputStream unpacking) {
    return new Counted(unpacking) {
      @Override
      void reached(long count) {
        if (count > Limits.UNPACKED_RATIO * position && !Memory.fits((double) count)) {
          throw error(
              "it unpacks to more than the heap holds, and to over "
                  + Limits.UNPACKED_RATIO
                  + " times its size; if it is sound, unpack it first or raise -Xmx");
        }
      }
    };
  }

  /** Refuses a declared size that this packed file cannot unpack to. */
  public void checkUnpacked(long bytes) {
    if (bytes / Limits.DEFLATE_RATIO > size) {
      throw error(
          "it claims to unpack to "
              + bytes
              + " bytes, which its "
              + size
              + " cannot hold; it is truncated or corrupt");
    }
  }

  /** Scales what the part read so far has needed up to the whole file. */
  public long project(long soFar) {
    return (long) ((double) soFar * size / Math.max(1, position));
  }

  public void requireMemory(long bytes) {
    Memory.require(bytes, "reading " + name());
  }

  public InvalidInputException error(String problem) {
    return new InvalidInputException(name() + ": " + problem);
  }

  public InvalidInputException error(long line, String problem) {
    return error("line " + line, problem);
  }

  public InvalidInputException error(String place, String problem) {
    return new InvalidInputException(name() + ", " + place + ": " + problem);
  }

  public synchronized void note(String note) {
    notes.add(name() + ": " + note);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public void clearNotes() {
    notes.clear();
  }

  @Override
  public void close() {
    if (piped) {
      PipeCopy.delete(path);
    }
  }

  private abstract static class Counted extends FilterInputStream {
    private long count;

    Counted(InputStream in) {
      super(in);
    }

    abstract void reached(long count);

    @Override
    public int read() throws IOException {
      int value = in.read();
      count += value < 0 ? 0 : 1;
      reached(count);
      return value;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int read = in.read(into, offset, length);
      count += Math.max(0, read);
      reached(count);
      return read;
    }
  }
}
