package io.github.hessketch.cli.internal.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.hessketch.data.Family;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FamilyLabelsTest {
  /** A slash parts two problems. */
  @ParameterizedTest
  @CsvSource({
    "1 1/2 2/1 2,   0 0/1 1/0 1",
    "2 2/1 1,       1 1/0 0",
    "2 1/1 1/2 2,   1 0/0 0/1 1",
    "0 0/-1 0,      1 1/0 1",
    "-0 0/5 0,      0 0/1 0",
    "1 1/1 1,       1 1/1 1",
    "0.5 1/0 0.25,  0.5 1/0 0.25",
    "-1 1/0 1,      -1 1/0 1",
    "-1 -1/0 1,     -1 -1/0 1"
  })
  void aLabelMeansTheSameInEveryProblem(String given, String expected) {
    double[][] targets = parse(given);
    Family recoded = recoded(targets);
    assertThat(IntStream.range(0, recoded.size()).mapToObj(index -> recoded.targets(index).data))
        .containsExactly(parse(expected));
    assertThat(targets).isDeepEqualTo(parse(given));
  }

  @Test
  void aThirdLabelIsRefusedWithItsProblem() {
    assertThatThrownBy(() -> recoded(parse("1 2/2 3")).targets(1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("problem 2 hold 3.0", "1.0 and 2.0");
  }

  private static Family recoded(double[][] targets) {
    return FamilyLabels.asZeroAndOne(
        Family.of(targets.length, 2, 1, index -> LocalMatrix.of(new double[][] {{1}, {2}}))
            .withTargets(index -> DMatrixRMaj.wrap(2, 1, targets[index])));
  }

  private static double[][] parse(String problems) {
    return Arrays.stream(problems.split("/"))
        .map(b -> Arrays.stream(b.split(" ")).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }
}
