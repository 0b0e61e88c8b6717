package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchQuality;
import io.github.hessketch.models.SketchSize;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Synthetic entities whose rows have lasting, heavy-tailed sizes. Entity k has the key k. */
class SketchHealthTest {
  private static final int N = 600;
  private static final int D = 8;
  private static final int[] ALL = IntStream.range(0, N).toArray();
  private static final double[] X = IntStream.range(0, D).mapToDouble(j -> j - 3).toArray();

  private static double[][] rows(int[] entities, int day) {
    return Arrays.stream(entities)
        .mapToObj(
            k ->
                new Random(1_000_003L * k + day)
                    .doubles(D + 1, -1, 1)
                    .skip(1)
                    .map(v -> v / (1 + k % N))
                    .toArray())
        .toArray(double[][]::new);
  }

  private static double[] targets(double[][] a) {
    double[] b = LocalMatrix.of(a).multiply(X);
    Arrays.setAll(b, i -> b[i] + 0.1 * Math.sin(1e6 * a[i][0]));
    return b;
  }

  private static Problem problem(int[] entities, int day) {
    double[][] a = rows(entities, day);
    return Problem.leastSquares(a, targets(a));
  }

  private static int[] shuffled(int from, int to) {
    List<Integer> order = new ArrayList<>(IntStream.range(from, to).boxed().toList());
    Collections.shuffle(order, new Random(from));
    return order.stream().mapToInt(k -> k).toArray();
  }

  /**
   * The heavy entities have buckets of their own. It has the figures that training would record.
   */
  private static LearnedSketch trained() {
    int[] positions = Arrays.stream(ALL).map(k -> k < 60 ? k : 60 + k % 36).toArray();
    double[] signs = new Random(1).ints(N, 0, 2).mapToDouble(bit -> 2 * bit - 1).toArray();
    LearnedSketch sketch = LearnedSketch.of(96, new int[][] {positions}, new double[][] {signs});
    double contraction = SketchQuality.of(sketch, LocalMatrix.of(rows(ALL, 0)), 0).contraction();
    return sketch.withMetadata(Map.of("validation_contraction", Double.toString(contraction)));
  }

  private static Solution solve(LearnedSketch sketch, Problem problem) {
    return Solver.builder().sketch(sketch).build().solve(problem);
  }

  @Test
  void aSketchThatFitsRaisesNoAlarm() {
    for (Problem problem :
        List.of(problem(ALL, 1), problem(ALL, 2).withIntercept(), problem(ALL, 3).inL1Ball(8))) {
      Solution solution = solve(trained(), problem);
      assertThat(solution.warnings()).isEmpty();
      assertThat(solution.sketchHealth().orElseThrow().contraction()).isLessThan(0.15);
    }
    assertThat(Solver.create().solve(problem(ALL, 1)).sketchHealth()).isEmpty();
  }

  @Test
  void shuffledRowsAreNoticedAndTheContractionIsThatOfTheSvd() {
    int[] order = shuffled(0, N);
    Solution solution = solve(trained(), problem(order, 1));
    SketchHealth health = solution.sketchHealth().orElseThrow();
    assertThat(health.stale()).isTrue();
    assertThat(solution.warnings())
        .singleElement()
        .asString()
        .contains("lost most of its gain", "--row-key");
    assertThat(health.contraction())
        .isCloseTo(
            SketchQuality.of(trained(), LocalMatrix.of(rows(order, 1)), 0).contraction(),
            within(1e-3));
    assertThat(health.randomContraction()).isEqualTo(Math.sqrt(D / 96.0));
  }

  @Test
  void keysKeepThePassesAndTheAnswerWhenRowsComeAndGo() {
    LearnedSketch keyed = trained().withRowKeys(RowKeys.of(ALL));
    int[] today = shuffled(3, N + 20);
    Solution solution = solve(keyed, problem(today, 1).withRowKeys(RowKeys.of(today)));
    assertThat(solution.warnings()).isEmpty();
    assertThat(solution.passes())
        .isLessThanOrEqualTo(solve(trained(), problem(ALL, 1)).passes() + 1);
    assertThat(solution.sketchHealth().orElseThrow())
        .extracting(SketchHealth::unknownRows, SketchHealth::missingRows)
        .containsExactly(20, 3);

    double[][] a = rows(today, 1);
    double[] b = targets(a);
    double[] fit = LocalMatrix.of(a).multiply(solution.x());
    for (int j = 0; j < D; j++) {
      int column = j;
      assertThat(
              IntStream.range(0, b.length).mapToDouble(i -> a[i][column] * (fit[i] - b[i])).sum())
          .isCloseTo(0, within(1e-8));
    }
  }

  @Test
  void manyUnknownRowsAreWarnedOfOnceInAPath() {
    int[] today = shuffled(0, N + 200);
    Problem problem = problem(today, 1).withRowKeys(RowKeys.of(today));
    List<Solution> path =
        Solver.builder()
            .sketch(trained().withRowKeys(RowKeys.of(ALL)))
            .build()
            .solvePath(List.of(problem.withRidge(1), problem.withRidge(0.1)));
    assertThat(path.stream().flatMap(step -> step.warnings().stream()))
        .singleElement()
        .asString()
        .contains("does not know 200 of these 800 rows");
    assertThat(path).allMatch(step -> step.sketchHealth().orElseThrow().stale());
  }

  @Test
  void aSketchLearnedFromOneSolveKeepsItsKeysOrPlaces() {
    int[] some = shuffled(5, N);
    SolverSession session = Solver.create().session();
    session.solve(problem(some, 1).withRowKeys(RowKeys.of(some)));
    LearnedSketch keyed = session.learnSketch(SketchSize.rows(96));
    assertThat(RowKeys.of(some).rowsIn(keyed.rowKeys().orElseThrow()))
        .isEqualTo(IntStream.range(0, some.length).toArray());

    session = Solver.create().session();
    session.solve(problem(some, 1).withRowKeys(RowKeys.ofPlaces(some, N)));
    LearnedSketch placed = session.learnSketch(SketchSize.rows(96));
    assertThat(placed.inputRows()).isEqualTo(N);
    assertThat(Arrays.stream(some).map(k -> placed.positions(0)[k]).toArray())
        .isEqualTo(keyed.positions(0));
  }
}
