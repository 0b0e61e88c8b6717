package io.github.hessketch.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LibsvmTest extends FileTest {
  private static final String ROWS =
      "# made by hand\n0\n+1 qid:3 1:0.5 3:-2e1 # first\r\n\n-1\t2:4  \n2.5 #3:1";

  @ParameterizedTest
  @ValueSource(strings = {"a.libsvm", "a.txt", "a"})
  void readsCommentsQueryIdsAndEmptyRows(String name) {
    RegressionData data = RegressionData.read(file(name, ROWS), ReadOptions.defaults());
    assertThat(rows(data.a()))
        .isDeepEqualTo(new double[][] {{0, 0, 0}, {0.5, 0, -20}, {0, 4, 0}, {0, 0, 0}});
    assertThat(data.b().data).containsExactly(0, 1, -1, 2.5);
    assertThat(data.isVector()).isTrue();
  }

  @Test
  void takesAStatedWidthAndBase() {
    assertThat(rows(file("a", "1 0:7 2:8\n"), options().zeroBased(true).width(4))[0])
        .containsExactly(7, 0, 8, 0);
    assertRefused(file("a", "1 0:7 2:8\n"), "line 1", "--zero-based");
    assertRefused(file("a", "1 3:8\n"), options().width(2), "\"3\"", "--width 2");
    assertRefused(file("a.csv", "1,2\n"), options().width(2), "--width", "LIBSVM");
  }

  @Test
  void saysSoWhenTheLabelsAreNotUsed() {
    RegressionData data =
        RegressionData.read(file("a", "1 1:2\n-1 1:3\n"), file("b.csv", "5\n6\n"));
    assertThat(data.b().data).containsExactly(5, 6);
    assertThat(data.notes()).singleElement().asString().contains("ignored the labels");
  }

  @Test
  void readsLinesLongerThanItsBuffer() {
    String row =
        IntStream.rangeClosed(1, 30_000)
            .mapToObj(j -> j + ":" + j)
            .collect(Collectors.joining(" ", "1 ", "\r\n"));
    double[][] rows = rows(file("a", row.repeat(3)));
    assertThat(rows).hasDimensions(3, 30_000);
    assertThat(rows[2]).isEqualTo(IntStream.rangeClosed(1, 30_000).asDoubleStream().toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 2:1 2:1 | repeated",
        "1 3:1 2:1 | out of order",
        "1:1 2:1 | no label",
        "1,2 1:1 | \"1,2\"",
        "1 1:x | \"x\"",
        "1 1:1 2: | index:value",
        "1 1:1 2 | index:value",
        "1 a:1 | column index",
        "1 1:inf | finite",
        "1 99999999999999999999:1 | limit",
        "1 | no index:value"
      })
  void refusesWhatTheFormatForbids(String line, String message) {
    assertRefused(file("a.libsvm", line), message);
  }
}
