package io.github.hessketch.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatrixMarketTest extends FileTest {
  private Path mtx(String kind, String body) {
    return file("a.mtx", "%%MatrixMarket matrix " + kind + "\n" + body);
  }

  @Test
  void sumsDuplicatesAndSkipsCommentsAndBlankLines() {
    Path path =
        mtx(
            "Coordinate REAL General",
            "% note\r\n\r\n 2 2 3\r\n1\t2 1.5D0\r\n\r\n% more\r\n2 1 -2e0 \r\n1 2 .5");
    assertThat(rows(path)).isDeepEqualTo(new double[][] {{0, 2}, {-2, 0}});
  }

  @Test
  void mirrorsCoordinates() {
    assertThat(rows(mtx("coordinate integer symmetric", "2 2 2\n1 1 3\n2 1 4\n")))
        .isDeepEqualTo(new double[][] {{3, 4}, {4, 0}});
    assertThat(rows(mtx("coordinate pattern symmetric", "2 2 1\n2 1\n")))
        .isDeepEqualTo(new double[][] {{0, 1}, {1, 0}});
    assertThat(rows(mtx("coordinate real skew-symmetric", "2 2 1\n2 1 4\n")))
        .isDeepEqualTo(new double[][] {{0, -4}, {4, 0}});
  }

  @Test
  void mirrorsArraysColumnByColumn() {
    assertThat(rows(mtx("array real symmetric", "3 3\n1\n2\n3\n4\n5\n6\n")))
        .isDeepEqualTo(new double[][] {{1, 2, 3}, {2, 4, 5}, {3, 5, 6}});
    assertThat(rows(mtx("array real skew-symmetric", "3 3\n1\n2\n3\n")))
        .isDeepEqualTo(new double[][] {{0, -1, -2}, {1, 0, -3}, {2, 3, 0}});
  }

  @Test
  void dropsRowsWithMissingValuesOnlyOnRequest() {
    Path path = mtx("coordinate real general", "2 1 2\n1 1 nan\n2 1 5\n");
    assertRefused(path, "line 3", "--missing drop");
    assertThat(rows(path, options().dropMissing(true))).isDeepEqualTo(new double[][] {{5}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "coordinate complex general | 1 1 0 | complex",
        "coordinate real hermitian | 1 1 0 | hermitian",
        "array pattern general | 1 1 | pattern",
        "coordinate real | 1 1 0 | FORMAT FIELD SYMMETRY",
        "coordinate real symmetric | 2 3 0 | square",
        "coordinate real symmetric | 2 2 2/1 2 1/2 1 1 | both",
        "coordinate real skew-symmetric | 2 2 1/1 1 1 | diagonal",
        "coordinate real general | 2 2 1/3 1 1 | line 3: the row must be from 1 to 2",
        "coordinate real general | 2 2 1/1 0 1 | the column must be",
        "coordinate real general | 2 2 2/1 1 1 | truncated",
        "coordinate real general | 2 2 1/1 1 1/2 2 1 | more entries",
        "coordinate real general | 2 2 1/1 1 | the line ends",
        "coordinate real general | 2 2 1/1 1 1 1 | too many",
        "coordinate real general | 2 2 1/1 1 1,5 | not a finite number",
        "coordinate integer general | 2 2 1/1 1 1.5 | not an integer",
        "array real general | 2 1/1 | truncated",
        "array real general | 1 1 1/1 | two numbers"
      })
  void refusesWhatTheFormatForbids(String kind, String lines, String message) {
    assertRefused(mtx(kind, lines.replace('/', '\n')), message);
  }
}
