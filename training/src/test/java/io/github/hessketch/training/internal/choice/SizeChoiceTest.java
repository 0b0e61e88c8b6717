package io.github.hessketch.training.internal.choice;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.data.Family;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.Fixtures;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.SketchTrainer;
import io.github.hessketch.training.TrainingResult;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.Workload;
import io.github.hessketch.training.internal.journal.Notes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;

class SizeChoiceTest {
  private static SizeChoice choice(int n, int d) {
    RowSource unread = DenseMatrix.backedBy(n, d, (first, count, into) -> {}).source();
    return new SizeChoice(unread, true, 6 * d);
  }

  @Test
  void aTallerMatrixGetsMoreRows() {
    int rows = choice(50_000, 1000).fastest(0.16, 0, true).orElseThrow().sketchRows();
    assertThat(rows).isBetween(4000, 16_000);
    assertThat(choice(200_000, 1000).fastest(0.16, 0, true).orElseThrow().sketchRows())
        .isGreaterThan(rows);
  }

  @Test
  void aDirectSolveWinsOnFewColumnsOrFewRows() {
    assertThat(choice(100_000, 5).fastest(0.02, 0, true)).isEmpty();
    assertThat(choice(3000, 1000).hopeless(0)).isTrue();
    assertThat(choice(50_000, 1000).hopeless(0)).isFalse();
    assertThat(choice(50_000, 20).fastest(0.4, 0, true)).isEmpty();
  }

  @Test
  void autoKeepsTheLongestRowsWhereTheHeavyOnesDriftUnlessToldOtherwise() {
    Family past = Fixtures.family(List.of(drifting(1), drifting(2), drifting(3)));
    SketchTrainer.Builder auto = SketchTrainer.builder().steps(0);
    TrainingResult keeping = auto.build().train(past);
    assertThat(keeping.sketch().keptRows()).isPresent();
    assertThat(keeping.notes()).anyMatch(note -> note.contains("longest rows"));
    LearnedSketch plain = auto.withoutKeptRows().build().train(past).sketch();
    assertThat(plain.keptRows()).isEmpty();
    assertThat(passes(keeping.sketch())).isLessThan(passes(plain));
  }

  /**
   * Other rows are heavy under each seed. Two columns are so alike that only QR tells them apart.
   */
  private static DMatrixRMaj drifting(long seed) {
    double[] scales = new Random(seed).doubles(6000).map(uniform -> 1 / uniform).toArray();
    DMatrixRMaj a = Fixtures.matrices(1, scales.length, 40, row -> scales[row], seed).get(0);
    for (int i = 0; i < a.numRows; i++) {
      a.set(i, 0, a.get(i, 1) + 1e-7 * a.get(i, 0));
    }
    return a;
  }

  private static int passes(LearnedSketch sketch) {
    double[] b = new Random(0).doubles(6000).toArray();
    Solver solver = Solver.builder().sketch(sketch).tolerance(1e-6).build();
    return solver.solve(Problem.leastSquares(drifting(4), b)).passes();
  }

  @Test
  void aGpuTakesThePapersFullRunAndACpuWhatSomeHundredSolvesWouldCost() {
    assertThat(planned(true).length()).isEqualTo(new Recipe.Length(20, 1000, 1000));
    assertThat(planned(false).batchSize()).isEqualTo(1);
    assertThat(planned(false).steps()).isBetween(50, 1000);
  }

  private static Recipe planned(boolean onGpu) {
    DenseMatrix unread = DenseMatrix.backedBy(50_000, 1000, (first, count, into) -> {});
    TrainingOptions settings =
        new TrainingOptions(
            new TrainingOptions.Wanted(null, null, true, 1, null),
            new TrainingOptions.Learning(Method.AUTO, null, null, null, null, null, null),
            new TrainingOptions.Hessians(Loss.SQUARED, 0),
            null,
            null,
            null,
            0);
    Workload workload = new Workload(30, 50_000, 1000, 50_000_000, false);
    return new TrainingPlanner(
            settings, workload, unread.source(), 6000, onGpu, new Notes(note -> {}))
        .recipe(4000);
  }

  @Test
  void thatIsSaidBeforeAnyWorkAndSixRowsAColumnAreKept() {
    List<String> events = new ArrayList<>();
    TrainingResult result =
        SketchTrainer.builder()
            .method(Method.PLACED)
            .messages(events::add)
            .listener(progress -> events.add(progress.stage()))
            .build()
            .train(Fixtures.family(Fixtures.skewed(5, 100, 4, 1)));
    assertThat(events.get(0)).contains("direct solve");
    assertThat(result.notes()).contains(events.get(0));
    assertThat(result.sketch().sketchRows()).isEqualTo(24);
  }
}
