package io.github.hessketch.training.internal.choice;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.DenseMatrix;
import io.github.hessketch.linalg.internal.RowSource;
import io.github.hessketch.training.Fixtures;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.SketchTrainer;
import io.github.hessketch.training.TrainingResult;
import io.github.hessketch.training.internal.Workload;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SizeChoiceTest {
  private static SizeChoice choice(int n, int d) {
    RowSource unread = DenseMatrix.backedBy(n, d, (first, count, into) -> {}).source();
    return new SizeChoice(unread, true, new Workload(n, d, (long) n * d, 6 * d, false), 0);
  }

  @Test
  void aTallerMatrixGetsMoreRows() {
    int rows = choice(50_000, 1000).sketchRows(0.16, true).orElseThrow();
    assertThat(rows).isBetween(4000, 16_000);
    assertThat(choice(200_000, 1000).sketchRows(0.16, true).orElseThrow()).isGreaterThan(rows);
  }

  @Test
  void aDirectSolveWinsOnFewColumnsOrFewRows() {
    assertThat(choice(100_000, 5).hopeless()).isTrue();
    assertThat(choice(3000, 1000).hopeless()).isTrue();
    assertThat(choice(50_000, 1000).hopeless()).isFalse();
    assertThat(choice(50_000, 20).sketchRows(0.4, true)).isEmpty();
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
