package io.github.hessketch.spark.internal.input;

import io.github.hessketch.linalg.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;

/** Reads the job's bounds: one number, or the name of a text file of numbers on the driver. */
public final class BoundsText {
  private BoundsText() {}

  /** In a file, commas or white space part the numbers. "inf" and "-inf" are no bound. */
  public static double[] read(String option, String value) {
    try {
      return new double[] {number(value)};
    } catch (NumberFormatException notANumber) {
      return file(option, value);
    }
  }

  private static double[] file(String option, String name) {
    String place = option + " " + name;
    try {
      String[] words = Files.readString(Path.of(name)).strip().split("\\s*,\\s*|\\s+", -1);
      return Arrays.stream(words).mapToDouble(BoundsText::number).toArray();
    } catch (IOException | InvalidPathException e) {
      throw new InvalidInputException(place + " is neither a number nor a readable text file", e);
    } catch (NumberFormatException e) {
      throw new InvalidInputException(place + " must hold only numbers: " + e.getMessage(), e);
    }
  }

  private static double number(String word) {
    return Double.parseDouble(
        word.toLowerCase(Locale.ROOT).replaceFirst("^([+-]?)inf(inity)?$", "$1Infinity"));
  }
}
