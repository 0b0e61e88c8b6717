package io.github.hessketch.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Small random tables in random dialects, where there is little evidence to go on. */
class RandomTableTest extends FileTest {
  private static final int TRIALS = Integer.getInteger("hessketch.tables", 1500);

  private final SplittableRandom random = new SplittableRandom(1);

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  @Test
  void isReadRightlyOrWithAMessageThatNamesAnOption() {
    int right = 0;
    List<String> misread = new ArrayList<>();
    for (int trial = 0; trial < TRIALS; trial++) {
      double[][] values = new double[random.nextInt(2, 9)][random.nextInt(1, 5)];
      String text = write(values);
      try {
        NamedMatrix table = MatrixFiles.read(file("table", text));
        if (Arrays.deepEquals(rows(table.matrix()), values)) {
          right++;
        } else if (table.notes().stream().noneMatch(note -> note.contains("--"))) {
          misread.add(text);
        }
      } catch (InvalidInputException e) {
        if (!e.getMessage().contains("--")) {
          misread.add(text + "\n" + e.getMessage());
        }
      }
    }
    assertThat(misread).isEmpty();
    assertThat(right).isGreaterThan(TRIALS * 85 / 100);
  }

  /** Fills {@code values}, and returns them as text. */
  private String write(double[][] values) {
    String delimiter = pick(",", ", ", ";", "; ", "\t", " ", "   ");
    boolean decimalComma = random.nextBoolean();
    String format = pick("%.0f", "%.1f", "%.2f", "%.3f", "%.6f", "%.4e", "%,.2f");
    String label =
        pick("", "", "North", "Main Street 12", "2024-01-31", "31.01.2024", "12:30", "a, b");
    List<String> lines = new ArrayList<>();
    if (random.nextInt(3) == 0) {
      lines.addAll(List.of(pick("Load export", "Report 7, March 2024"), ""));
    }
    if (random.nextBoolean()) {
      lines.add(
          line(
              label.isEmpty() ? "" : "site",
              List.of("a", "b", "c", "d").subList(0, values[0].length),
              delimiter));
    }
    double scale = Math.pow(10, random.nextInt(6));
    for (double[] row : values) {
      List<String> cells = new ArrayList<>();
      for (int j = 0; j < row.length; j++) {
        double value = scale * (random.nextGaussian() + 2);
        row[j] = Double.parseDouble(String.format(Locale.US, format.replace(",", ""), value));
        cells.add(String.format(decimalComma ? Locale.GERMANY : Locale.US, format, value));
      }
      lines.add(line(label, cells, delimiter));
    }
    return String.join(pick("\n", "\r\n", "\r"), lines);
  }

  private static String line(String label, List<String> cells, String delimiter) {
    return Stream.concat(label.isEmpty() ? Stream.empty() : Stream.of(label), cells.stream())
        .map(cell -> cell.contains(delimiter.substring(0, 1)) ? '"' + cell + '"' : cell)
        .collect(Collectors.joining(delimiter));
  }
}
