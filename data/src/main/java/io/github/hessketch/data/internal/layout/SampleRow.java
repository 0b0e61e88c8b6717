package io.github.hessketch.data.internal.layout;

import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.Amount;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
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
 * @param hasBareCell whether any is not
 */
public record SampleRow(
    long line,
    List<String> cells,
    List<CellKind> kinds,
    boolean isComment,
    boolean afterGap,
    boolean firstIsQuoted,
    boolean hasBareCell) {
  private static final Pattern WHOLE = Pattern.compile("\\d{1,18}");
  private static final int ROWS = 1000;
  private static final int CELLS = 30_000;
  private static final int CHARACTERS = 4_000_000;

  /**
   * Reads the first rows that are not empty. Even the widest table gives four.
   *
   * @param levelsFirst whether the first column is categorical, so that a hash may start a level
   */
  static List<SampleRow> read(TextFile text, Dialect dialect, boolean levelsFirst)
      throws IOException {
    List<SampleRow> rows = new ArrayList<>();
    try (TableText pieces = new TableText(text, dialect)) {
      CellCursor cells = new CellCursor(pieces);
      boolean gap = false;
      int wideRows = 0;
      int count = 0;
      int characters = 0;
      while (rows.size() < ROWS
          && (wideRows < 4 || (count < CELLS && characters < CHARACTERS))
          && cells.next()) {
        if (!cells.isEmpty()) {
          SampleRow row = of(cells, dialect, gap, levelsFirst);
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

  static SampleRow of(CellCursor cells, Dialect dialect, boolean afterGap, boolean levelsFirst) {
    List<String> texts = new ArrayList<>();
    for (int j = 0; j < cells.size(); j++) {
      texts.add(cells.text(j));
    }
    // A label such as #12 before numbers does not make a comment.
    SampleRow header = dialect.known();
    boolean comment =
        cells.startsWithHash()
            && !(levelsFirst
                && header != null
                && cells.line() > header.line
                && cells.size() == header.size())
            && (dialect.delimiter() == ReadSettings.SPACES
                || texts.get(0).startsWith("# ")
                || texts.stream()
                    .noneMatch(cell -> LenientNumbers.isNumber(Amount.in(cell).number())));
    if (comment) {
      texts.set(0, texts.get(0).substring(1).strip());
      if (texts.get(0).isEmpty() && dialect.delimiter() == ReadSettings.SPACES) {
        texts.remove(0);
      }
    }
    return new SampleRow(
        cells.line(),
        texts,
        texts.stream().map(cell -> CellKind.of(cell, dialect.missing())).toList(),
        comment,
        afterGap,
        cells.firstIsQuoted(),
        cells.hasBareCell());
  }

  public int size() {
    return cells.size();
  }

  /** The number of cells up to the last that is not empty. */
  int filledSize() {
    int size = size();
    while (size > 0 && kinds.get(size - 1) == CellKind.EMPTY) {
      size--;
    }
    return size;
  }

  String cell(int column) {
    return column < size() ? cells.get(column) : "";
  }

  CellKind kind(int column) {
    return column < size() ? kinds.get(column) : CellKind.EMPTY;
  }

  int count(CellKind kind) {
    return Collections.frequency(kinds, kind);
  }

  int count(BitSet columns, CellKind... any) {
    List<CellKind> wanted = List.of(any);
    return (int) columns.stream().filter(column -> wanted.contains(kind(column))).count();
  }

  long distinctCells() {
    return cells.stream().filter(cell -> !cell.isEmpty()).distinct().count();
  }

  /** The cell's value if it is all digits, else -1. */
  long whole(int column) {
    return WHOLE.matcher(cell(column)).matches() ? Long.parseLong(cell(column)) : -1;
  }

  /** The decimal mark is not known yet, so either is taken. What is still no number is NaN. */
  public double value(int column) {
    return LenientNumbers.lenient(cell(column).replace(',', '.'), '.');
  }

  /** Its line and its text, for a note. */
  String describe() {
    return line + " (" + Messages.quote(String.join(" ", cells).strip()) + ")";
  }

  boolean hasNumbers() {
    return kinds.contains(CellKind.NUMBER) || kinds.contains(CellKind.AMOUNT);
  }

  /** This row with an empty cell before it, as R's header is when the rows have names. */
  SampleRow shifted() {
    return new SampleRow(
        line,
        Stream.concat(Stream.of(""), cells.stream()).toList(),
        Stream.concat(Stream.of(CellKind.EMPTY), kinds.stream()).toList(),
        isComment,
        afterGap,
        false,
        hasBareCell);
  }
}
