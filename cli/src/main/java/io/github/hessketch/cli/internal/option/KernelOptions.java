package io.github.hessketch.cli.internal.option;

import io.github.hessketch.inference.internal.validation.KernelGrid;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.Memory;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The random Fourier features that take the place of a table's columns. */
public final class KernelOptions {
  public static final String HEADING = "%nKernel model:%n";

  @Option(
      names = "--kernel-features",
      paramLabel = "D",
      description =
          "Replace the columns by D random Fourier features of a Gaussian kernel, so that the"
              + " model can follow curves and interactions.")
  @Nullable Integer features;

  @Option(
      names = "--kernel-width",
      paramLabel = "W",
      split = ",",
      hideParamSyntax = true,
      description =
          "The kernel's width in standard deviations of the columns, a list of widths such as"
              + " 1,2,4, or auto (the default) for a wide range of them.")
  @Nullable List<String> widths;

  /** Returns D, if a kernel was asked for. It refuses values that make no kernel. */
  public OptionalInt count() {
    if (features == null) {
      if (widths != null) {
        throw new InvalidInputException(
            "--kernel-width does not apply without --kernel-features; try --kernel-features 1000");
      }
      return OptionalInt.empty();
    }
    if (features < 1) {
      throw new InvalidInputException("--kernel-features must be at least 1, not " + features);
    }
    Memory.require(Double.BYTES * (long) features, "one row of --kernel-features " + features);
    var unused = givenWidths();
    return OptionalInt.of(features);
  }

  /** Returns whether there is a kernel whose width is to be chosen. */
  public boolean choosesWidth() {
    return count().isPresent() && givenWidths().length != 1;
  }

  /** Returns the widths that were typed, rising and each once; none for auto. */
  public double[] givenWidths() {
    if (widths == null || (widths.size() == 1 && widths.get(0).equalsIgnoreCase("auto"))) {
      return new double[0];
    }
    if (widths.isEmpty()) {
      throw new InvalidInputException("--kernel-width needs a number, or auto");
    }
    return widths.stream().mapToDouble(KernelOptions::width).sorted().distinct().toArray();
  }

  /** Returns those widths, or what auto means for a table with this many predictors. */
  public double[] widths(int columns) {
    double[] given = givenWidths();
    return given.length > 0 ? given : KernelGrid.widths(columns);
  }

  private static double width(String word) {
    double value;
    try {
      value = Double.parseDouble(word);
    } catch (NumberFormatException fault) {
      throw new InvalidInputException("--kernel-width: \"" + word + "\" is not a number", fault);
    }
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InvalidInputException("--kernel-width must be a number above 0, not " + word);
    }
    return value;
  }
}
