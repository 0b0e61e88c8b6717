package io.github.hessketch.data.internal.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.hessketch.data.FileFormat;
import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.ModelColumns;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.numpy.NpyArray;
import io.github.hessketch.data.internal.numpy.NpyHeader;
import io.github.hessketch.data.internal.numpy.NpzReader;
import io.github.hessketch.data.internal.sparse.LibsvmReader;
import io.github.hessketch.data.internal.sparse.MatrixMarketReader;
import io.github.hessketch.data.internal.table.TableReader;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.linalg.TableSchema;
import io.github.hessketch.linalg.internal.support.IoFaults;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Recognises a file's format and hands it to that format's reader. */
public final class Formats {
  private static final int HEAD_BYTES = 1 << 16;

  /** The first bytes of files that people try, each with what to say about it. */
  private static final String[][] FOREIGN = {
    {"PAR1", "a Parquet file"},
    {"ARROW1", "an Arrow file"},
    {"\211HDF", "an HDF5 file"},
    {"MATLAB ", "a MATLAB file"},
    {"\320\317\021\340", "an old Excel or Office file"},
    {"%PDF-", "a PDF file"},
    {"BZh91AY", "packed with bzip2"},
    {"\3757zXZ", "packed with xz"},
    {"(\265/\375", "packed with Zstandard"},
    {"\037\213", "gzipped twice"},
  };

  private Formats() {}

  public static FileContents read(Path path, ReadSettings options) {
    try (InputFile source = new InputFile(path)) {
      try {
        return read(source, options);
      } catch (OutOfMemoryError e) {
        // The readers ask before they allocate; this catches what their estimates miss.
        long heap = Runtime.getRuntime().maxMemory();
        throw source.error(
            "reading it needs about "
                + (Math.max(source.project(heap), 2 * heap) >> 20)
                + " MB of heap, and Java has "
                + (heap >> 20)
                + " MB; raise -Xmx");
      }
    } catch (IOException e) {
      throw IoFaults.unreadable(InputFile.nameOf(path), e);
    } catch (UncheckedIOException e) {
      throw IoFaults.unreadable(InputFile.nameOf(path), Objects.requireNonNull(e.getCause()));
    }
  }

  private static FileContents read(InputFile source, ReadSettings options) throws IOException {
    byte[] head = head(source);
    FileFormat format = options.format() != null ? options.format() : binaryFormat(source, head);
    if (format == FileFormat.NPY || format == FileFormat.NPZ) {
      refuseIdleOptions(source, format, options);
      return labelled(
          format == FileFormat.NPY
              ? NpyArray.open(source).contents(source, options)
              : NpzReader.read(source, options),
          format,
          options);
    }
    TextFile text = TextFile.of(source, head, options.style().encoding());
    try {
      return readText(text, options);
    } catch (UncheckedIOException | CharacterCodingException e) {
      if (!(e instanceof CharacterCodingException
          || e.getCause() instanceof CharacterCodingException)) {
        throw e;
      }
      if (!text.isGuessed()) {
        throw source.error(
            "the text does not fit its encoding; name the right one with --encoding");
      }
      source.clearNotes();
      ModelColumns model = options.request().model();
      TextFile legacy =
          model == null || model.schema() == null
              ? text.inLegacyEncoding(head, "", List.of())
              : text.inLegacyEncoding(head, model.schema().encoding(), model.words());
      source.note(
          "not UTF-8, so read as "
              + legacy.charset().name().replace("windows", "Windows")
              + "; if names look wrong, pass --encoding");
      return readText(legacy, options);
    }
  }

  /** Adds the format to the schema of a file that is no table. */
  private static FileContents labelled(FileContents file, FileFormat format, ReadSettings options) {
    String name = format.name().toLowerCase(Locale.ROOT);
    return file.with(
        new TableSchema(
            name,
            file.schema().width(),
            options.zeroBased(),
            "",
            "",
            "",
            Optional.empty(),
            file.schema().columns()));
  }

  public static byte[] head(InputFile source) throws IOException {
    try (InputStream in = source.open()) {
      byte[] head = in.readNBytes(HEAD_BYTES);
      if (head.length == 0) {
        throw source.error("the file is empty");
      }
      return head;
    }
  }

  /** The format of a binary file, or null for text. */
  public static @Nullable FileFormat binaryFormat(InputFile source, byte[] head) {
    String start = new String(head, 0, Math.min(head.length, 16), ISO_8859_1);
    if (start.startsWith(NpyHeader.MAGIC)) {
      return FileFormat.NPY;
    }
    if (start.startsWith(NpzReader.MAGIC)) {
      return FileFormat.NPZ;
    }
    for (String[] foreign : FOREIGN) {
      if (start.startsWith(foreign[0]) && TextFile.looksBinary(head)) {
        throw source.error(
            "this is " + foreign[1] + ", which cannot be read; save the data as CSV or .npy");
      }
    }
    return switch (source.extension()) {
      case "npy" -> FileFormat.NPY;
      case "npz" -> FileFormat.NPZ;
      default -> null;
    };
  }

  private static FileContents readText(TextFile text, ReadSettings options) throws IOException {
    FileFormat format = options.format() != null ? options.format() : textFormat(text, options);
    refuseIdleOptions(text.source(), format, options);
    return switch (format) {
      case MATRIX_MARKET -> labelled(MatrixMarketReader.read(text, options), format, options);
      case LIBSVM -> labelled(LibsvmReader.read(text, options), format, options);
      default -> TableReader.read(text, options);
    };
  }

  private static FileFormat textFormat(TextFile text, ReadSettings options) {
    if (text.head()
        .stripLeading()
        .regionMatches(true, 0, MatrixMarketReader.BANNER, 0, MatrixMarketReader.BANNER.length())) {
      return FileFormat.MATRIX_MARKET;
    }
    return switch (text.source().extension()) {
      case "mtx", "mm" -> FileFormat.MATRIX_MARKET;
      case "libsvm", "svm", "svmlight" -> FileFormat.LIBSVM;
      case "csv", "tsv" -> FileFormat.TABLE;
      default ->
          options.style().delimiter() == null
                  && (LibsvmReader.recognises(text.head()) || hasOnlyLabels(text, options))
              ? FileFormat.LIBSVM
              : FileFormat.TABLE;
    };
  }

  /** LIBSVM rows of zeros are just their labels, and look like a table of one column. */
  private static boolean hasOnlyLabels(TextFile text, ReadSettings options) {
    return options.schema() != null
        && options.schema().format().equals("libsvm")
        && text.head().lines().allMatch(line -> line.strip().matches("[-+.\\deE]*"));
  }

  /** The options of a table's dialect pass, since they may be meant for the file of targets. */
  public static void refuseIdleOptions(InputFile source, FileFormat format, ReadSettings options) {
    if (format != FileFormat.LIBSVM && (options.width() != null || options.zeroBased())) {
      throw source.error(
          "--width and --zero-based are for LIBSVM files; if this is one, pass --format libsvm");
    }
    List<String> markers = options.style().missingValues();
    boolean inherited =
        options.schema() != null
            && options.schema().missingValues().equals(Optional.ofNullable(markers));
    if (format != FileFormat.TABLE && markers != null && !options.isCompanion() && !inherited) {
      throw source.error(
          "--missing-values is for tables; in other files only NaN marks a missing value");
    }
    if (format != FileFormat.TABLE && options.skipLines() > 0) {
      throw source.error("--skip-lines is for tables; if this is one, pass --format csv");
    }
  }
}
