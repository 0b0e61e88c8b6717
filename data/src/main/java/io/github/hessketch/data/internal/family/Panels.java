package io.github.hessketch.data.internal.family;

import io.github.hessketch.data.internal.Matrices;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** Cuts a panel into windows of consecutive times. */
public final class Panels {
  private Panels() {}

  /** {@code byTime} has a row for each time, so that a window is a few whole rows of it. */
  public static FamilySource windows(
      String name, LocalMatrix byTime, int window, List<String> notes) {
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
    checkFinite(name, byTime);
    return new FamilySource(
        times - window,
        byTime.columns(),
        window,
        window,
        start ->
            Matrices.transpose(
                Matrices.rows(byTime, IntStream.range(start, start + window).toArray())),
        start -> column(byTime, start + window),
        notes);
  }

  private static DMatrixRMaj column(LocalMatrix byTime, int time) {
    DMatrixRMaj column = new DMatrixRMaj(byTime.columns(), 1);
    byTime.copyRow(time, column.data);
    return column;
  }

  /** Later, a bad value could only be placed within its window. */
  private static void checkFinite(String name, LocalMatrix byTime) {
    double[] values = new double[byTime.columns()];
    for (int time = 0; time < byTime.rowCount(); time++) {
      byTime.copyRow(time, values);
      for (int entity = 0; entity < values.length; entity++) {
        if (!Double.isFinite(values[entity])) {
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
