package io.github.hessketch.data.internal.family;

import io.github.hessketch.data.internal.ColumnGroup;
import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.read.Formats;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.RowKeys;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Cuts a panel into windows of consecutive times. */
public final class Panels {
  private Panels() {}

  /** Reads a panel. A row with a missing value is dropped only from the windows that hold it. */
  public static FamilySource read(Path path, int window, ReadSettings options) {
    FileContents file = Formats.read(path, options).withoutLabels(options);
    LocalMatrix panel = file.matrix();
    List<String> notes = new ArrayList<>(file.notes());
    RowKeys keys = null;
    ColumnGroup keyColumn = file.groups().get(ColumnRole.KEYS);
    if (keyColumn != null) {
      BitSet nameless =
          options.dropMissing() ? Matrices.rowsWithNaN(keyColumn.values()) : new BitSet();
      keys = KeyedTables.keysOf(file, nameless);
      if (!nameless.isEmpty()) {
        notes.add(
            path + ": dropped " + Messages.count(nameless.cardinality(), "row") + " without a key");
        panel =
            Matrices.rows(
                panel,
                IntStream.range(0, panel.rowCount()).filter(row -> !nameless.get(row)).toArray());
      }
    }
    int gapped = options.dropMissing() ? Matrices.rowsWithNaN(panel).cardinality() : 0;
    if (gapped > 0) {
      notes.add(
          path
              + ": dropped "
              + Messages.count(gapped, "row")
              + " from the windows in which a value is missing; the others keep their places");
    }
    return windows(path.toString(), Matrices.transpose(panel), window, notes, keys, gapped > 0);
  }

  /** {@code byTime} has a row for each time, so that a window is a few whole rows of it. */
  public static FamilySource windows(
      String name, LocalMatrix byTime, int window, List<String> notes) {
    return windows(name, byTime, window, notes, null, false);
  }

  private static FamilySource windows(
      String name,
      LocalMatrix byTime,
      int window,
      List<String> notes,
      @Nullable RowKeys keys,
      boolean gaps) {
    int times = byTime.rowCount();
    if (window < 1 || window >= times) {
      throw new InvalidInputException(
          name
              + ": --window must be from 1 to "
              + (times - 1)
              + ", to leave a target among its "
              + Messages.count(times, "column")
              + "; found "
              + window);
    }
    checkFinite(name, byTime, gaps);
    int rows = byTime.columns();
    IntFunction<int[]> places =
        start ->
            Roster.inPlace(
                rows,
                gaps ? Matrices.rowsWithNaN(columns(byTime, start, window + 1)) : new BitSet());
    return new FamilySource(
        times - window,
        rows,
        window,
        window,
        start ->
            gaps
                ? Roster.spread(columns(byTime, start, window), places.apply(start), rows)
                : columns(byTime, start, window),
        start ->
            gaps
                ? Roster.spreadTargets(
                    columns(byTime, start + window, 1), places.apply(start), rows)
                : column(byTime, start + window),
        notes,
        gaps || keys != null ? new Roster(keys, places) : null);
  }

  private static LocalMatrix columns(LocalMatrix byTime, int first, int count) {
    return Matrices.transpose(
        Matrices.rows(byTime, IntStream.range(first, first + count).toArray()));
  }

  private static DMatrixRMaj column(LocalMatrix byTime, int time) {
    DMatrixRMaj column = new DMatrixRMaj(byTime.columns(), 1);
    byTime.copyRow(time, column.data);
    return column;
  }

  /** Later, a bad value could only be placed within its window. */
  private static void checkFinite(String name, LocalMatrix byTime, boolean gaps) {
    double[] values = new double[byTime.columns()];
    for (int time = 0; time < byTime.rowCount(); time++) {
      byTime.copyRow(time, values);
      for (int entity = 0; entity < values.length; entity++) {
        if (gaps ? Double.isInfinite(values[entity]) : !Double.isFinite(values[entity])) {
          throw new InvalidInputException(
              name
                  + ", row "
                  + (entity + 1)
                  + ", column "
                  + (time + 1)
                  + ": "
                  + values[entity]
                  + " is not finite"
                  + (Double.isNaN(values[entity])
                      ? "; pass --missing drop to leave out such rows"
                      : ""));
        }
      }
    }
  }
}
