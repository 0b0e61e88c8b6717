package io.github.hessketch.cli.internal.option;

import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.internal.terms.TermKind;
import io.github.hessketch.linalg.InvalidInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The sets that have no radius: bounds and the simplex. */
public final class SetOptions {
  public static final String HEADING = "%nBounds:%n";

  /** The term that each option gives. */
  static final Map<String, TermKind> KINDS =
      new TreeMap<>(
          Map.of(
              "--nonnegative",
              TermKind.NONNEGATIVE,
              "--lower",
              TermKind.BOUNDS,
              "--upper",
              TermKind.BOUNDS,
              "--simplex",
              TermKind.SIMPLEX));

  private static final String NUMBER =
      "(?i)[-+]?(inf(inity)?|nan|(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?)";

  @Option(
      names = "--nonnegative",
      description = "Keep every coefficient at 0 or above; also with the l1 options.")
  boolean nonnegative;

  @Option(
      names = "--lower",
      paramLabel = "X",
      description = "The least coefficient: one number, or a file of d numbers; -inf for none.")
  String lower = "-inf";

  @Option(names = "--upper", paramLabel = "X", description = "The greatest, likewise.")
  String upper = "inf";

  @Option(names = "--simplex", description = "Keep x at 0 or above, with a sum of 1.")
  boolean simplex;

  /** Returns the files that will be read. */
  public List<Path> files() {
    return Stream.of(lower, upper).filter(bound -> !bound.matches(NUMBER)).map(Path::of).toList();
  }

  /** Reads the bounds of this many coefficients, and returns what puts a problem in the set. */
  public UnaryOperator<Problem> read(int columns) {
    return read(columns, List.of());
  }

  /** The same for coefficients that may have names, to which a file's own are matched. */
  public UnaryOperator<Problem> read(int columns, List<String> names) {
    double[] least = bounds("--lower", lower, columns, names);
    double[] greatest = bounds("--upper", upper, columns, names);
    boolean bounded = !lower.equals("-inf") || !upper.equals("inf");
    return problem -> {
      Problem inside = bounded ? problem.withBounds(least, greatest) : problem;
      inside = nonnegative ? inside.nonnegative() : inside;
      return simplex ? inside.onSimplex() : inside;
    };
  }

  private static double[] bounds(String option, String value, int columns, List<String> names) {
    if (value.matches(NUMBER)) {
      double[] same = new double[columns];
      Arrays.fill(
          same,
          Double.parseDouble(
              value.replaceFirst("(?i)inf.*", "Infinity").replaceFirst("(?i)nan", "NaN")));
      return same;
    }
    double[] each;
    try {
      each = MatrixFiles.readBounds(Path.of(value), names);
    } catch (InvalidInputException fault) {
      throw new InvalidInputException(
          option + " takes a number or a file: " + fault.getMessage(), fault);
    }
    if (each.length != columns) {
      throw new InvalidInputException(
          option
              + " needs a number for each of "
              + columns
              + " coefficients, but "
              + value
              + " has "
              + each.length);
    }
    return each;
  }
}
