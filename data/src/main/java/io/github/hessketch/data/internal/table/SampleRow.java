package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * One of a table's first rows, from which its layout is worked out.
 *
 * @param line where it starts
 * @param cells its text, without the hash of a comment
 * @param kinds what each cell holds
 * @param isComment whether it starts with a hash
 * @param afterGap whether an empty row is above it
 * @param firstIsQuoted whether its first cell is in quotes
 */
record SampleRow(
    long line,
    List<String> cells,
    List<Kind> kinds,
    boolean isComment,
    boolean afterGap,
    boolean firstIsQuoted) {
  private static final int ROWS = 1000;
  private static final int CELLS = 30_000;
  private static final int CHARACTERS = 4_000_000;

  enum Kind {
    EMPTY,
    MISSING,
    NUMBER,
    /** A number with a unit: not to be read, and not to be passed over as a label either. */
    QUANTITY,
    TEXT;

    static Kind of(String cell) {
      if (cell.isEmpty()) {
        return EMPTY;
      }
      if (LenientNumbers.isNumber(cell) || LenientNumbers.isInfinite(cell)) {
        return NUMBER;
      }
      return LenientNumbers.isMissing(cell)
          ? MISSING
          : LenientNumbers.isQuantity(cell) ? QUANTITY : TEXT;
    }
  }

  /** Reads the first rows that are not empty. Even the widest table gives four. */
  static List<SampleRow> read(TextFile text, Dialect dialect) throws IOException {
    List<SampleRow> rows = new ArrayList<>();
    try (CellCursor cells = new CellCursor(text, dialect)) {
      boolean gap = false;
      int wideRows = 0;
      int count = 0;
      int characters = 0;
      while (rows.size() < ROWS
          && (wideRows < 4 || (count < CELLS && characters < CHARACTERS))
          && cells.next()) {
        if (!cells.isEmpty()) {
          SampleRow row = of(cells, dialect, gap);
          rows.add(row);
          int length = row.cells.stream().mapToInt(String::length).sum();
          count += row.size();
          characters += length;
          wideRows += row.size() > CELLS / ROWS || length > CHARACTERS / ROWS ? 1 : 0;
        }
        gap = cells.isEmpty();
      }
    }
    return rows;
  }

  private static SampleRow of(CellCursor cells, Dialect dialect, boolean afterGap) {
    List<String> texts = new ArrayList<>();
    for (int j = 0; j < cells.size(); j++) {
      texts.add(cells.text(j));
    }
    // A label such as #12 before numbers does not make a comment.
    boolean comment =
        cells.startsWithHash()
            && (dialect.delimiter() == ReadSettings.SPACES
                || texts.get(0).startsWith("# ")
                || texts.stream().noneMatch(LenientNumbers::isNumber));
    if (comment) {
      texts.set(0, texts.get(0).substring(1).strip());
      if (texts.get(0).isEmpty() && dialect.delimiter() == ReadSettings.SPACES) {
        texts.remove(0);
      }
    }
    return new SampleRow(
        cells.line(),
        texts,
        texts.stream().map(Kind::of).toList(),
        comment,
        afterGap,
        cells.firstIsQuoted());
  }

  int size() {
    return cells.size();
  }

  /** The number of cells up to the last that is not empty. */
  int filledSize() {
    int size = size();
    while (size > 0 && kinds.get(size - 1) == Kind.EMPTY) {
      size--;
    }
    return size;
  }

  String cell(int column) {
    return column < size() ? cells.get(column) : "";
  }

  Kind kind(int column) {
    return column < size() ? kinds.get(column) : Kind.EMPTY;
  }

  int count(Kind kind) {
    return Collections.frequency(kinds, kind);
  }

  int count(Kind kind, BitSet columns) {
    return (int) columns.stream().filter(column -> kind(column) == kind).count();
  }

  boolean hasNumbers() {
    return kinds.contains(Kind.NUMBER) || kinds.contains(Kind.QUANTITY);
  }

  /** This row with an empty cell before it, as R's header is when the rows have names. */
  SampleRow shifted() {
    return new SampleRow(
        line,
        Stream.concat(Stream.of(""), cells.stream()).toList(),
        Stream.concat(Stream.of(Kind.EMPTY), kinds.stream()).toList(),
        isComment,
        afterGap,
        false);
  }
}
