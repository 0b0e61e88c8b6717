package io.github.hessketch.data.internal.sparse;

import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ModelColumns;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.data.internal.text.WordCursor;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import io.github.hessketch.linalg.TableSchema;
import java.io.IOException;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Reads LIBSVM and SVMlight rows: {@code label [qid:n] index:value ... [# comment]}. */
public final class LibsvmReader {
  private static final Pattern ENTRY = Pattern.compile("(?:qid|\\d+):[-+.\\w]+");

  private final InputFile source;
  private final WordCursor words;
  private final ReadSettings options;
  private final boolean zeroBased;
  private double[] labels = new double[1024];
  private int[] starts = new int[labels.length + 1];
  private int[] indices = new int[4096];
  private double[] values = new double[indices.length];
  private int rows;
  private int entries;
  private int width;

  private LibsvmReader(InputFile source, WordCursor words, ReadSettings options) {
    this.source = source;
    this.words = words;
    this.options = options;
    zeroBased = options.zeroBased() || (options.schema() != null && options.schema().zeroBased());
  }

  /** Whether the first line of more than one word is a row of this format. */
  public static boolean recognises(String head) {
    return head.lines()
        .map(
            line ->
                line.substring(0, line.contains("#") ? line.indexOf('#') : line.length()).strip())
        .filter(line -> !line.isEmpty() && (line.contains(" ") || !LenientNumbers.isNumber(line)))
        .findFirst()
        .map(line -> line.split("\\s+", 6))
        .map(
            parts ->
                parts.length > 1
                    && Arrays.stream(parts).skip(1).limit(4).allMatch(ENTRY.asMatchPredicate()))
        .orElse(false);
  }

  public static FileContents read(TextFile text, ReadSettings options) throws IOException {
    try (WordCursor words = new WordCursor(text, '#')) {
      LibsvmReader reader = new LibsvmReader(text.source(), words, options);
      while (words.nextFilledLine()) {
        reader.row();
      }
      return reader.contents();
    }
  }

  private void row() {
    if (rows == labels.length) {
      labels = Arrays.copyOf(labels, grown(rows));
      starts = Arrays.copyOf(starts, labels.length + 1);
    }
    if (words.cutAt(':')) {
      throw words.error("the row has no label; if this is a table, pass --format csv");
    }
    labels[rows] = words.number(options.dropMissing());
    int previous = -1;
    while (words.nextWord()) {
      if (!words.cutAt(':')) {
        throw words.error(
            "expected index:value, found "
                + Messages.quote(words.word())
                + "; if this is a table, pass --format csv");
      }
      if (previous < 0 && words.count() < 0 && words.word().equals("qid")) {
        words.nextWord();
        continue;
      }
      previous = column(previous);
      words.nextWord();
      add(previous, words.number(options.dropMissing()));
    }
    width = Math.max(width, previous + 1);
    starts[++rows] = entries;
  }

  private int column(int previous) {
    long index = words.count();
    if (index < 0) {
      throw words.error(Messages.quote(words.word()) + " is not a column index");
    }
    long column = zeroBased ? index : index - 1;
    if (column < 0) {
      throw words.error(
          "index 0 appears, but indices start at 1; pass --zero-based if they start at 0");
    }
    if (column <= previous) {
      throw words.error(
          "index " + index + " is repeated or out of order; indices must rise along a row");
    }
    if (column >= (options.width() == null ? Limits.COLUMNS : options.width())) {
      throw words.error(
          "index "
              + Messages.quote(words.word())
              + " is beyond "
              + (options.width() == null
                  ? "the limit of " + Limits.COLUMNS + " columns"
                  : "--width " + options.width()));
    }
    return (int) column;
  }

  private void add(int column, double value) {
    if (entries == indices.length) {
      indices = Arrays.copyOf(indices, grown(entries));
      values = Arrays.copyOf(values, indices.length);
    }
    indices[entries] = column;
    values[entries++] = value;
  }

  /** The next capacity. An array and its copy are held together, at 12 bytes an element each. */
  private int grown(int capacity) {
    if (capacity == Limits.ENTRIES) {
      throw source.error("it has more than the limit of " + Limits.ENTRIES + " rows or entries");
    }
    if (capacity >= 1 << 20) {
      source.requireMemory(source.project(24L * ((long) entries + rows)));
    }
    return (int) Math.min(capacity * 3L / 2, Limits.ENTRIES);
  }

  private FileContents contents() {
    // New rows need not reach the last of a model's columns.
    ModelColumns model = options.request().model();
    TableSchema fitted = options.schema();
    int least =
        fitted != null && fitted.format().equals("libsvm")
            ? fitted.width()
            : model == null ? 0 : model.sourceCount();
    if (fitted != null && least > Limits.COLUMNS) {
      throw source.error(
          "the model's " + least + " columns are over the limit of " + Limits.COLUMNS);
    }
    int columns = options.width() == null ? Math.max(width, least) : options.width();
    if (rows == 0 || columns == 0) {
      throw source.error("it has no " + (rows == 0 ? "rows" : "index:value entries"));
    }
    indices = Arrays.copyOf(indices, entries);
    values = Arrays.copyOf(values, entries);
    SparseMatrix matrix =
        SparseMatrix.csr(rows, columns, Arrays.copyOf(starts, rows + 1), indices, values);
    if (options.transpose()
        || options.hasTarget()
        || (model != null && model.placed().contains(ColumnRole.TARGETS))) {
      source.note("ignored the labels");
      return FileContents.orientAndSelect(source, matrix, options);
    }
    return FileContents.orientAndSelect(source, matrix, options)
        .with(ColumnRole.TARGETS, DenseMatrix.wrap(Arrays.copyOf(labels, rows), rows, 1));
  }
}
