package io.github.hessketch.data.internal.read;

import io.github.hessketch.data.internal.ColumnRole;
import io.github.hessketch.data.internal.FileContents;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.NameIndex;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.table.TableWriter;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads a bound for each coefficient: by name if both sides have names, and else by position. */
public final class BoundsFile {
  private BoundsFile() {}

  public static double[] read(Path path, List<String> coefficients) {
    FileContents file = Formats.read(path, ReadSettings.DEFAULTS.forCompanion(ColumnRole.BOUNDS));
    LocalMatrix matrix = file.matrix();
    if (matrix.rowCount() > 1 && matrix.columns() > 1) {
      throw new InvalidInputException(
          file.name()
              + ": bounds are one column or one line, not "
              + matrix.rowCount()
              + " x "
              + matrix.columns());
    }
    double[] bounds = matrix.toEjml().data;
    List<String> names = unescaped(file.features().names(), coefficients);
    boolean nameless =
        names.isEmpty() || (counts(names) && !new HashSet<>(coefficients).containsAll(names));
    return nameless || coefficients.isEmpty()
        ? bounds
        : byName(file.name(), bounds, names, coefficients);
  }

  /** Our own output has an apostrophe before a name that looks like a number or a formula. */
  private static List<String> unescaped(List<String> names, List<String> coefficients) {
    Map<String, String> meant = new HashMap<>();
    coefficients.forEach(name -> meant.put(TableWriter.asText(name), name));
    coefficients.forEach(meant::remove);
    return names.stream().map(Messages::name).map(name -> meant.getOrDefault(name, name)).toList();
  }

  /** pandas numbers nameless values from 0, and R from 1. */
  private static boolean counts(List<String> names) {
    int first = names.get(0).equals("0") ? 0 : 1;
    return IntStream.range(0, names.size())
        .allMatch(k -> names.get(k).equals(Integer.toString(first + k)));
  }

  private static double[] byName(
      String file, double[] bounds, List<String> names, List<String> coefficients) {
    NameIndex index = new NameIndex(names);
    BitSet used = new BitSet();
    double[] ordered = new double[coefficients.size()];
    for (int j : index.exactFirst(coefficients)) {
      String name = coefficients.get(j);
      int found = index.find(name).stream().filter(k -> !used.get(k)).findFirst().orElse(-1);
      if (found < 0) {
        throw new InvalidInputException(
            file
                + ": there is no bound for "
                + Messages.quote(name)
                + ", only for "
                + Messages.list(names.stream().map(Messages::quote).toList())
                + "; name every coefficient, or none");
      }
      used.set(found);
      ordered[j] = bounds[found];
    }
    if (used.cardinality() < names.size()) {
      throw new InvalidInputException(
          file
              + ": no coefficient is left for the bound on "
              + Messages.quote(names.get(used.nextClearBit(0)))
              + "; the coefficients are "
              + Messages.list(coefficients.stream().map(Messages::quote).toList()));
    }
    return ordered;
  }
}
