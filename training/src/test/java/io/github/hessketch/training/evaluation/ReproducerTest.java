package io.github.hessketch.training.evaluation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.hessketch.data.Family;
import io.github.hessketch.data.Synthetic;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.Method;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReproducerTest {
  @Test
  void aPlotIsFoundByItsTaskAndSketchSize() {
    Reproduction result =
        Reproducer.builder()
            .sketchRows(List.of(SketchSize.perColumn(6), SketchSize.perColumn(10)))
            .methods(List.of(Method.HEAVY))
            .trials(1)
            .build()
            .reproduce(PaperExperiment.ELECTRIC, Family.panel(Synthetic.loadPanel(100, 20, 1), 3));

    assertThat(result.errorByIteration("LASSO", 18).title()).contains("LASSO", "m = 18");
    assertThat(result.errorByIteration("LASSO", 30).title()).contains("LASSO", "m = 30");
    assertThat(result.errorByIteration("fast regression", 30).title()).isEqualTo("Newton's method");
    assertThatThrownBy(() -> result.errorByIteration("fast regression", 18))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("\"fast regression\" at m = 30");
  }
}
