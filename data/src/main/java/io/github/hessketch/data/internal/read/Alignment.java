package io.github.hessketch.data.internal.read;

import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Keeps the rows of several files side by side while empty and incomplete rows are left out. */
final class Alignment {
  private final List<FileContents> files;
  private final List<String> notes = new ArrayList<>();

  /** Whether the files line up only when their empty rows are counted as missing values. */
  private final boolean countsEmptyRows;

  /** Whether an incomplete row stays, with its NaN, so that each row gets a prediction. */
  private final boolean keepsPlaces;

  private final BitSet dropped = new BitSet();
  private final int total;

  Alignment(List<FileContents> files, ReadSettings options) {
    this.files = files;
    boolean dropMissing = options.dropMissing();
    keepsPlaces = options.request().model() != null;
    for (FileContents file : files) {
      notes.addAll(file.notes());
    }
    // The usual case is settled without streams, whose classes would slow a small solve's start.
    boolean plain = agree(false) && hasNoEmptyRows();
    // A model with a schema gives every line its prediction, which for an empty one is NaN.
    boolean allowsGaps = dropMissing || options.schema() != null;
    countsEmptyRows =
        !plain && ((keepsPlaces && allowsGaps && agree(true)) || countsEmptyRows(allowsGaps));
    total = length(files.get(0), countsEmptyRows);
    RowAgreement.checkFirstRows(files, notes);
    for (int i = 1; i < files.size() && !options.style().ignoreIndex(); i++) {
      for (int j = 0; j < i; j++) {
        RowAgreement.checkKeys(files.get(j), files.get(i), notes);
      }
    }
    if (keepsPlaces && !plain && !countsEmptyRows) {
      notes.add(
          "empty rows get no prediction"
              + (allowsGaps ? "" : "; --missing drop keeps their places"));
    }
    if (dropMissing || countsEmptyRows) {
      files.forEach(this::dropIncomplete);
      reportDropped();
    }
  }

  private boolean countsEmptyRows(boolean dropMissing) {
    List<BitSet> patterns =
        files.stream()
            .map(file -> file.marks().empty())
            .filter(rows -> !rows.isEmpty())
            .distinct()
            .toList();
    int gapped =
        IntStream.range(0, files.size())
            .filter(i -> !files.get(i).marks().empty().isEmpty())
            .findFirst()
            .orElse(0);
    if (agree(false) && patterns.size() <= 1) {
      if (!patterns.isEmpty() && !agree(true)) {
        notes.add(
            files.get(gapped).name()
                + ": skipped "
                + Messages.count(patterns.get(0).cardinality(), "empty row")
                + " that another file does not have");
      }
      return false;
    }
    if (agree(true) && dropMissing) {
      return true;
    }
    if (agree(true) || agree(false)) {
      throw new InvalidInputException(
          files.get(gapped).name()
              + ": row "
              + (patterns.get(0).nextSetBit(0) + 1)
              + " is empty, and the files do not have their empty rows in the same places; "
              + (agree(true)
                  ? "pass --missing drop to leave out those rows from every file"
                  : "delete them"));
    }
    IntSummaryStatistics lengths =
        files.stream().mapToInt(file -> length(file, false)).summaryStatistics();
    throw new InvalidInputException(
        "the row counts differ: "
            + IntStream.range(0, files.size())
                .mapToObj(i -> files.get(i).name() + " has " + length(files.get(i), false))
                .collect(Collectors.joining(", "))
            + (lengths.getMax() - lengths.getMin() == 1
                ? "; if a header is the cause, note that --header and --no-header hold for every table"
                : ""));
  }

  private boolean hasNoEmptyRows() {
    for (FileContents file : files) {
      if (!file.marks().empty().isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private boolean agree(boolean withEmptyRows) {
    for (FileContents file : files) {
      if (length(file, withEmptyRows) != length(files.get(0), withEmptyRows)) {
        return false;
      }
    }
    return true;
  }

  private static int length(FileContents file, boolean withEmptyRows) {
    return file.matrix().rowCount() + (withEmptyRows ? file.marks().empty().cardinality() : 0);
  }

  private BitSet gaps(FileContents file) {
    return countsEmptyRows ? file.marks().empty() : new BitSet();
  }

  private void dropIncomplete(FileContents file) {
    BitSet incomplete = file.incompleteRows();
    BitSet gaps = gaps(file);
    int row = 0;
    for (int position = 0; position < total; position++) {
      if (gaps.get(position) || incomplete.get(row++)) {
        dropped.set(position);
      }
    }
  }

  private void reportDropped() {
    int count = dropped.cardinality();
    if (count == total && !keepsPlaces) {
      throw new InvalidInputException(
          files.get(0).name()
              + ": every row has a missing value, so --missing drop leaves none; leave out the empty columns with --columns");
    }
    if (count > 0) {
      notes.add(
          (keepsPlaces ? "no prediction for " : "dropped ")
              + count
              + " of "
              + total
              + " rows for missing values; the first is row "
              + (dropped.nextSetBit(0) + 1)
              + " of the data");
    }
  }

  /** The rows of {@code matrix}, which came from {@code file}, that are complete in every file. */
  LocalMatrix keep(FileContents file, LocalMatrix matrix) {
    BitSet gaps = gaps(file);
    if (keepsPlaces ? gaps.isEmpty() : dropped.isEmpty()) {
      return matrix;
    }
    return Matrices.rows(matrix, sources(file));
  }

  /** For each row that is kept, its number among the file's filled rows, or MISSING. */
  int[] sources(FileContents file) {
    BitSet gaps = gaps(file);
    IntStream.Builder kept = IntStream.builder();
    int row = 0;
    for (int position = 0; position < total; position++) {
      if (keepsPlaces || !dropped.get(position)) {
        kept.add(gaps.get(position) ? Matrices.MISSING : row);
      }
      row += gaps.get(position) ? 0 : 1;
    }
    return kept.build().toArray();
  }

  /** The rows that are kept although they have a missing value. */
  BitSet incomplete() {
    return keepsPlaces ? dropped : new BitSet();
  }

  /** The place of each row that is kept, among {@link #total}. */
  int[] places() {
    int[] places = new int[keepsPlaces ? total : total - dropped.cardinality()];
    for (int i = 0, place = 0; i < places.length; i++, place++) {
      place = keepsPlaces ? place : dropped.nextClearBit(place);
      places[i] = place;
    }
    return places;
  }

  int total() {
    return total;
  }

  List<String> notes() {
    return List.copyOf(notes);
  }
}
