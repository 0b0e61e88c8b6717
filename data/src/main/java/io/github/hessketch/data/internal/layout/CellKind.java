package io.github.hessketch.data.internal.layout;

import io.github.hessketch.data.internal.text.Amount;
import io.github.hessketch.data.internal.text.LenientNumbers;
import io.github.hessketch.data.internal.text.MissingValues;

/** What a cell holds. */
public enum CellKind {
  EMPTY,
  MISSING,
  NUMBER,
  AMOUNT,
  TEXT;

  /** A usual marker that is not among the user's is no word either: it is refused as a number. */
  public static CellKind of(String cell, MissingValues missing) {
    CellKind kind = of(cell);
    return kind == TEXT && missing.isMissing(cell) ? MISSING : kind;
  }

  public static CellKind of(String cell) {
    if (cell.isEmpty()) {
      return EMPTY;
    }
    if (LenientNumbers.isNumber(cell) || LenientNumbers.isInfinite(cell)) {
      return NUMBER;
    }
    return LenientNumbers.isMissing(cell) ? MISSING : Amount.of(cell) != null ? AMOUNT : TEXT;
  }
}
