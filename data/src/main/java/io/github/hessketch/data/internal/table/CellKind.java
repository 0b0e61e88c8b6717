package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.text.Amount;
import io.github.hessketch.data.internal.text.LenientNumbers;

/** What a cell holds. */
enum CellKind {
  EMPTY,
  MISSING,
  NUMBER,
  AMOUNT,
  TEXT;

  static CellKind of(String cell) {
    if (cell.isEmpty()) {
      return EMPTY;
    }
    if (LenientNumbers.isNumber(cell) || LenientNumbers.isInfinite(cell)) {
      return NUMBER;
    }
    return LenientNumbers.isMissing(cell) ? MISSING : Amount.of(cell) != null ? AMOUNT : TEXT;
  }
}
