package io.github.hessketch.data.internal.sparse;

import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.data.internal.text.WordCursor;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** Reads the Matrix Market exchange format. */
public final class MatrixMarketReader {
  public static final String BANNER = "%%MatrixMarket";

  private final InputFile source;
  private final WordCursor words;
  private final boolean allowMissing;
  private boolean coordinate;
  private String field = "";
  private String symmetry = "";
  private int rows;
  private int columns;

  private MatrixMarketReader(InputFile source, WordCursor words, boolean allowMissing) {
    this.source = source;
    this.words = words;
    this.allowMissing = allowMissing;
  }

  public static FileContents read(TextFile text, ReadSettings options) throws IOException {
    try (WordCursor words = new WordCursor(text, '%')) {
      LocalMatrix matrix =
          new MatrixMarketReader(text.source(), words, options.dropMissing()).matrix();
      return FileContents.orientAndSelect(text.source(), matrix, options);
    }
  }

  private LocalMatrix matrix() throws IOException {
    banner();
    if (!words.nextFilledLine()) {
      throw source.error("the line of sizes is missing; the file is truncated");
    }
    rows = bounded("row count", 1, Limits.ROWS);
    words.nextWord();
    columns = bounded("column count", 1, Limits.COLUMNS);
    if (!symmetry.equals("general") && rows != columns) {
      throw words.error("a " + symmetry + " matrix must be square, not " + rows + " x " + columns);
    }
    LocalMatrix matrix = coordinate ? entries() : array();
    if (words.nextFilledLine()) {
      throw words.error("there are more entries than the line of sizes declares");
    }
    return matrix;
  }

  private void banner() throws IOException {
    String line = "";
    while (line.isEmpty() && words.nextLine()) {
      line = words.rest(200).strip();
    }
    String[] parts = line.toLowerCase(Locale.ROOT).split("\\s+", 6);
    if (parts.length != 5 || !parts[0].equalsIgnoreCase(BANNER) || !parts[1].equals("matrix")) {
      throw words.error(
          "expected \""
              + BANNER
              + " matrix FORMAT FIELD SYMMETRY\", found "
              + Messages.quote(line));
    }
    coordinate = oneOf(parts[2], "coordinate", "array").equals("coordinate");
    field = oneOf(parts[3], "real", "double", "integer", "unsigned-integer", "pattern");
    symmetry = oneOf(parts[4], "general", "symmetric", "skew-symmetric");
    if (field.equals("pattern") && (!coordinate || isSkew())) {
      throw words.error("a pattern cannot be an array or skew-symmetric");
    }
  }

  private String oneOf(String word, String... known) {
    if (!List.of(known).contains(word)) {
      throw words.error(
          Messages.quote(word) + " cannot be read; it must be one of " + String.join(", ", known));
    }
    return word;
  }

  private boolean isSkew() {
    return symmetry.equals("skew-symmetric");
  }

  private SparseMatrix entries() throws IOException {
    words.nextWord();
    int count = bounded("entry count", 0, Limits.ENTRIES);
    endOfLine();
    boolean mirrored = !symmetry.equals("general");
    checkDeclared(count, 4);
    source.requireMemory((mirrored ? 56L : 28L) * count + 8L * rows);
    SparseMatrix.Builder builder = SparseMatrix.builder();
    int side = 0;
    for (int k = 0; k < count; k++) {
      nextEntry(k, count);
      int row = bounded("row", 1, rows) - 1;
      words.nextWord();
      int column = bounded("column", 1, columns) - 1;
      double value = 1;
      if (!field.equals("pattern")) {
        words.nextWord();
        value = value();
      }
      endOfLine();
      builder.add(row, column, value);
      if (mirrored && row != column) {
        side = checkSide(side, Integer.signum(row - column));
        builder.add(column, row, isSkew() ? -value : value);
      } else if (isSkew() && value != 0) {
        throw words.error("a skew-symmetric matrix has zeros on its diagonal");
      }
    }
    return builder.build(rows, columns);
  }

  /** A file that lists both triangles would be doubled by mirroring. */
  private int checkSide(int earlier, int side) {
    if (earlier == -side) {
      throw words.error(
          "a " + symmetry + " matrix lists one triangle, and this has entries in both");
    }
    return side;
  }

  /** Values come column by column; with a symmetry, only those of the lower triangle. */
  private LocalMatrix array() throws IOException {
    words.nextWord();
    if (!words.word().isEmpty()) {
      throw words.error("an array's line of sizes has two numbers");
    }
    boolean general = symmetry.equals("general");
    long size = (long) rows * columns;
    long count = general ? size : (size + (isSkew() ? -rows : rows)) / 2;
    checkDeclared(count, 2);
    if (size > Limits.ENTRIES) {
      throw source.error(size + " entries are over the limit of " + Limits.ENTRIES + "; use .npy");
    }
    source.requireMemory(Double.BYTES * size);
    double[] values = new double[(int) size];
    long done = 0;
    for (int j = 0; j < columns; j++) {
      for (int i = general ? 0 : isSkew() ? j + 1 : j; i < rows; i++) {
        nextEntry(done++, count);
        double value = value();
        endOfLine();
        values[i * columns + j] = value;
        if (!general) {
          values[j * columns + i] = isSkew() ? -value : value;
        }
      }
    }
    return DenseMatrix.wrap(values, rows, columns);
  }

  private void checkDeclared(long count, int leastBytesEach) {
    if (source.isGzipped()) {
      source.checkUnpacked(count * leastBytesEach);
    } else if (count * leastBytesEach > source.size()) {
      throw source.error(
          "it declares "
              + count
              + " entries, which its "
              + source.size()
              + " bytes cannot hold; it is truncated");
    }
  }

  private void nextEntry(long done, long count) throws IOException {
    if (!words.nextFilledLine()) {
      throw source.error("it declares " + count + " entries but has " + done + "; it is truncated");
    }
  }

  private double value() {
    double value = words.number(allowMissing);
    if (field.endsWith("integer") && Double.isFinite(value) && value != Math.rint(value)) {
      throw words.error(
          Messages.quote(words.word()) + " is not an integer, as the first line says it is");
    }
    return value;
  }

  private int bounded(String what, int least, int most) {
    long value = words.count();
    if (value < least || value > most) {
      throw words.error(
          "the "
              + what
              + " must be from "
              + least
              + " to "
              + most
              + ", not "
              + Messages.quote(words.word()));
    }
    return (int) value;
  }

  private void endOfLine() {
    if (words.nextWord()) {
      throw words.error(Messages.quote(words.word()) + " is one value too many for this line");
    }
  }
}
