package io.github.hessketch.cli.internal.option;

import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.linalg.InvalidInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns {@code --penalty-factors} and {@code --unpenalized} into a factor for each coefficient. */
record PenaltyFactors(@Nullable Path file, @Nullable String unpenalized) {
  private static final Pattern POSITIONS = Pattern.compile("(\\d{1,9})(?:\\s*-\\s*(\\d{1,9}))?");

  /** A message lists at most this many names. */
  private static final int LISTED = 12;

  UnaryOperator<Problem> read(int columns, List<String> names) {
    if (file == null && unpenalized == null) {
      return problem -> problem;
    }
    double[] factors = file == null ? ones(columns) : fromFile(file, columns, names);
    if (unpenalized != null) {
      // A name may hold a comma.
      boolean oneName = named(unpenalized, names).length > 0;
      for (String item : oneName ? List.of(unpenalized) : List.of(unpenalized.split(",", -1))) {
        Arrays.stream(find(item.strip(), columns, names)).forEach(j -> factors[j] = 0);
      }
    }
    return problem -> problem.withPenaltyFactors(factors);
  }

  private static double[] ones(int columns) {
    double[] ones = new double[columns];
    Arrays.fill(ones, 1);
    return ones;
  }

  private static double[] fromFile(Path file, int columns, List<String> names) {
    double[] factors;
    try {
      factors = MatrixFiles.readBounds(file, names);
    } catch (InvalidInputException fault) {
      throw new InvalidInputException(
          "--penalty-factors is read like a file of bounds: " + fault.getMessage(), fault);
    }
    if (factors.length != columns) {
      throw new InvalidInputException(
          "--penalty-factors needs a number for each of "
              + columns
              + " coefficients, but "
              + file
              + " has "
              + factors.length);
    }
    return factors;
  }

  /** Where there are names a number is refused: it could count the file's columns or x's. */
  private static int[] find(String item, int columns, List<String> names) {
    int[] found = named(item, names);
    Matcher positions = POSITIONS.matcher(item);
    if (names.isEmpty() && positions.matches()) {
      int first = Integer.parseInt(positions.group(1));
      int last = positions.group(2) == null ? first : Integer.parseInt(positions.group(2));
      found = first >= 1 && last <= columns ? IntStream.range(first - 1, last).toArray() : found;
    }
    if (found.length == 0) {
      throw new InvalidInputException(
          "--unpenalized: there is no coefficient \""
              + item
              + (names.isEmpty()
                  ? "\"; they have no names, and are numbered from 1 to " + columns
                  : "\"; they are called "
                      + String.join(", ", names.subList(0, Math.min(LISTED, names.size())))
                      + (names.size() > LISTED ? " and so on" : "")));
    }
    return found;
  }

  /** Returns the coefficients of this name, or else the indicators of this categorical column. */
  private static int[] named(String name, List<String> names) {
    int[] exact = IntStream.range(0, names.size()).filter(j -> names.get(j).equals(name)).toArray();
    return exact.length > 0
        ? exact
        : IntStream.range(0, names.size())
            .filter(j -> names.get(j).startsWith(name + "="))
            .toArray();
  }
}
