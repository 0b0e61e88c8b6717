package io.github.hessketch.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.LocalMatrix;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Sketch files record a family's fingerprint, and experiments a seed, so both must mean the same in
 * every release. The expected values are those of release 0.1.0.
 */
class KnownAnswersTest {
  private static String hash(LocalMatrix matrix) {
    return Family.of(List.of(matrix)).fingerprint().substring(0, 16);
  }

  @Test
  void fingerprintsAreTheReleasedOnes() {
    Family small = Family.of(List.of(LocalMatrix.of(new double[][] {{1, 0}, {-2.5, 3}, {0, 4}})));
    // Large enough that only some of its problems are hashed.
    LocalMatrix wide = Synthetic.dense(4096, 256, 10, 1);
    Family sampled = Family.of(40, 4096, 256, index -> wide);
    assertThat(List.of(small.fingerprint(), sampled.fingerprint()))
        .containsExactly(
            "9f1915de16de08e439fc6c89ac34c22b3583c88f1f8aa28556d4d1d4968aba4e",
            "16e2f2b0f6ef2b81ce1c2c519ce8b73dfcc055d121af93b318c994132f793153");
  }

  @Test
  void seededMatricesAreTheReleasedOnes() {
    assertThat(
            List.of(
                hash(Synthetic.loadPanel(30, 50, 7)),
                hash(Synthetic.driftedLoadPanel(30, 50, 7)),
                hash(Synthetic.dense(300, 7, 1e4, 7)),
                hash(Synthetic.sparse(300, 12, 0.3, 1e4, 7)),
                hash(Synthetic.denseFamily(3, 200, 5, RowScales.HEAVY_TAILED, 7).matrix(2)),
                hash(Synthetic.sparseFamily(3, 200, 9, 0.3, RowScales.UNIFORM, -7).matrix(1))))
        .containsExactly(
            "a43330fd7447f314",
            "c64e8a37a1395492",
            "9fef4a5de9908f3e",
            "f3c1c89ef5d9b444",
            "66322d67ef0c4577",
            "8baf3d1c32487935");
  }

  /** Ax may be summed in any order, so real targets are pinned to ten digits only. */
  @Test
  void seededTargetsAreTheReleasedOnes() {
    LocalMatrix a = Synthetic.dense(12, 3, 10, 7);
    assertThat(
            List.of(
                Arrays.toString(Synthetic.logisticLabels(a, 3)).replace(".0", ""),
                Arrays.toString(Synthetic.poissonCounts(a, 3)).replace(".0", ""),
                Long.toString(Math.round(1e10 * Synthetic.targets(a, 0.5, 3)[11])),
                Long.toString(Math.round(1e10 * Synthetic.targets(a, 2, 0.5, 3).get(5, 1)))))
        .containsExactly(
            "[-1, -1, -1, -1, 1, 1, 1, 1, 1, 1, 1, 1]",
            "[2, 1, 0, 0, 16, 1, 2, 6, 1, 4, 2, 5]",
            "28034506446",
            "-6016200642");
  }
}
