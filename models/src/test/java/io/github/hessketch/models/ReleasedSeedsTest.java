package io.github.hessketch.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.models.internal.SketchNames;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A seed names the same sketch in every release. These sums are those of the first one. */
class ReleasedSeedsTest {
  @ParameterizedTest
  @CsvSource({
    "countsketch, 0, 0, 75 32 12 65 9 -44 -40 -10",
    "countsketch, -7, 3, 39 13 54 37 -79 -2 -1 12",
    "sjlt, 0, 0, 92 -42.5 17 60.5 47.5 -47 82.5 -2",
    "sjlt, -7, 3, 71.5 -35 60 12.5 24 40.5 25 20.5",
    "gaussian, 0, 0, 37.72928 -29.40081 -62.51202 72.91059 -4.96288 88.56176 -17.86828 -30.89953",
    "gaussian, -7, 3, 5.17531 7.08928 30.34667 42.48529 87.66671 -85.05737 24.47493 69.08894",
    "leverage, 0, 0, 41 41 88 -154 -64 57 17 29",
    "leverage, -7, 3, 41 41 11 -79 79 125 40 -73"
  })
  void aSeededSketchOfOneColumn(String name, long seed, int round, String expected) {
    double[] column = IntStream.range(0, 40).mapToDouble(i -> i * i % 41 + 1).toArray();
    Sketch sketch =
        SketchNames.random(name).orElseThrow().withRows(SketchSize.rows(8)).withSeed(seed);
    assertThat(sketch.apply(DenseMatrix.wrap(column, 40, 1), round).data)
        .containsExactly(
            Arrays.stream(expected.split(" ")).mapToDouble(Double::parseDouble).toArray(),
            within(1e-5));
  }
}
