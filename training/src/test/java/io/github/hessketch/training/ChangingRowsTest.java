package io.github.hessketch.training;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.data.Family;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.internal.journal.SeenProblems;
import io.github.hessketch.training.internal.journal.SeenProblems.Use;
import io.github.hessketch.training.internal.positions.KeyedSketches;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChangingRowsTest {
  private static LearnedSketch untrained(int rows, Map<String, String> metadata) {
    return LearnedSketch.of(1, new int[1][rows], new double[1][rows]).withMetadata(metadata);
  }

  /** Key k lies on axis k mod 4, and bucket j is the cluster of the 25 keys on axis j. */
  @Test
  void aNewRowJoinsTheClusterOfItsLikes() {
    int[] old = IntStream.range(0, 100).toArray();
    double[] values = Arrays.stream(old).mapToDouble(k -> 0.2 + 1e-9 * k).toArray();
    LearnedSketch init =
        LearnedSketch.of(
                4,
                new int[][] {Arrays.stream(old).map(k -> k % 4).toArray()},
                new double[][] {values})
            .withRowKeys(RowKeys.of(old));
    int[] keys = IntStream.range(0, 104).map(k -> 107 - k).toArray();
    double[][] rows = new double[keys.length][4];
    IntStream.range(0, keys.length).forEach(i -> rows[i][keys[i] % 4] = 1);
    Family family = Family.ofKeyed(List.of(LocalMatrix.of(rows)), List.of(RowKeys.of(keys)));

    LearnedSketch start = new KeyedSketches(family, 0, 0).start(init);
    assertThat(start.positions(0)).isEqualTo(Arrays.stream(keys).map(k -> k % 4).toArray());
    // Each bucket has lost one row and gained two, so its squared length should be 26.
    assertThat(
            Arrays.stream(start.apply(LocalMatrix.of(rows), 0).data)
                .filter(entry -> entry != 0)
                .map(entry -> entry * entry)
                .boxed())
        .hasSize(4)
        .allSatisfy(square -> assertThat(square).isBetween(25.7, 26.3));
  }

  @Test
  void aSketchWithOnlyAFingerprintRecognisesTheStartOfAGrownPanel() {
    Family grown = Family.panel(Synthetic.loadPanel(30, 44, 1), 4);
    Family then = grown.range(0, 30);
    String trained = Integer.toString(then.split(0.2).training().size());
    LearnedSketch released =
        untrained(
            30,
            Map.of(
                "data_fingerprint",
                then.fingerprint(),
                "validation_share",
                "0.2",
                "training_problems",
                trained));
    assertThat(SeenProblems.uses(released, grown))
        .isEqualTo(
            IntStream.range(0, 40)
                .mapToObj(i -> i < 20 ? Use.TRAINED : i < 30 ? Use.VALIDATED : Use.NONE)
                .toList());
  }

  @Test
  void problemsThatShareMostRowsAreStillToldApart() {
    Random random = new Random(1);
    double[][] rows = new double[200][];
    List<LocalMatrix> days = new ArrayList<>();
    for (int day = 0; day < 12; day++) {
      Arrays.setAll(
          rows,
          i -> rows[i] == null || random.nextInt(10) == 0 ? random.doubles(3).toArray() : rows[i]);
      days.add(LocalMatrix.of(rows.clone()));
    }
    LearnedSketch sketch =
        SeenProblems.record(untrained(200, Map.of()), Family.of(days.subList(0, 8)), null);
    assertThat(SeenProblems.uses(sketch, Family.of(days.subList(6, 12))))
        .containsExactly(Use.TRAINED, Use.TRAINED, Use.NONE, Use.NONE, Use.NONE, Use.NONE);
  }
}
