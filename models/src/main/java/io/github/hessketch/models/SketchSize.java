package io.github.hessketch.models;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.internal.Embedding;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The number of rows m of a sketch: fixed, or a multiple of the column count d. */
public final class SketchSize {
  private final double amount;
  private final boolean perColumn;

  private SketchSize(double amount, boolean perColumn) {
    if (!(amount > 0 && amount <= Embedding.MOST_ROWS)) {
      throw new InvalidInputException(
          "a sketch has between 1 and "
              + Embedding.MOST_ROWS
              + " rows, not "
              + text(amount, perColumn));
    }
    this.amount = amount;
    this.perColumn = perColumn;
  }

  /** Returns a fixed size. */
  public static SketchSize rows(int rows) {
    return new SketchSize(rows, false);
  }

  /** Returns this multiple of d, rounded up. */
  public static SketchSize perColumn(double multiple) {
    return new SketchSize(multiple, true);
  }

  /** Reads "54" or "6d". */
  public static SketchSize parse(String text) {
    String size = text.strip().toLowerCase(Locale.ROOT);
    if (size.matches("\\d{1,9}")) {
      return rows(Integer.parseInt(size));
    }
    if (size.matches("\\d{1,9}(\\.\\d{1,9})?d")) {
      return perColumn(Double.parseDouble(size.substring(0, size.length() - 1)));
    }
    throw new InvalidInputException(
        "\""
            + text
            + "\" is not a sketch size; give rows, as in 54, or a multiple of the columns, as in 6d");
  }

  /** Returns m for a matrix with this many columns. */
  public int resolve(int columns) {
    double rows = perColumn ? Math.max(1, Math.ceil(amount * columns - 1e-9)) : amount;
    if (rows > Embedding.MOST_ROWS) {
      throw new InvalidInputException(
          this
              + " with d = "
              + columns
              + " is past the limit of "
              + Embedding.MOST_ROWS
              + " sketch rows");
    }
    return (int) rows;
  }

  private static String text(double amount, boolean perColumn) {
    String number =
        amount == (long) amount ? Long.toString((long) amount) : Double.toString(amount);
    return perColumn ? number + "d" : number;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SketchSize size && size.amount == amount && size.perColumn == perColumn;
  }

  @Override
  public int hashCode() {
    return Objects.hash(amount, perColumn);
  }

  /** Returns what {@link #parse} reads. */
  @Override
  public String toString() {
    return text(amount, perColumn);
  }
}
