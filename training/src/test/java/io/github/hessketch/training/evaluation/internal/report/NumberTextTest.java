package io.github.hessketch.training.evaluation.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.training.evaluation.internal.Statistics;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumberTextTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "0.012345, 0.0123",
    "-1234.5, -1230",
    "999999, 1e6",
    "1.5e-300, 1.5e-300",
    "Infinity, inf",
    "NaN, -"
  })
  void printsThreeDigits(double value, String text) {
    assertThat(NumberText.brief(value)).isEqualTo(text);
  }

  @Property(seed = "1", tries = 200)
  void seventeenDigitsReadBackExactly(@ForAll double value) {
    assertThat(Double.parseDouble(NumberText.significant(value, 17))).isEqualTo(value);
  }

  @Test
  void aSpreadIsTheMedianAndRangeOfTheNumbers() {
    assertThat(Statistics.spread(4, Double.NaN, 1, 2, 9)).hasToString("3 (1 to 9)");
    assertThat(Statistics.spread(2, 2)).hasToString("2");
    assertThat(Statistics.spread()).hasToString("-");
  }
}
