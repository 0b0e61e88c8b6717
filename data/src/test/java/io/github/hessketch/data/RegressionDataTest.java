package io.github.hessketch.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class RegressionDataTest extends FileTest {
  private static final ReadOptions DROP = options().dropMissing(true).build();

  private RegressionData read(String a, String b, ReadOptions options) {
    return RegressionData.builder(file("a.csv", a))
        .targets(file("b.csv", b))
        .options(options)
        .build();
  }

  @Test
  void dropsARowFromEveryFile() {
    Path a = file("a.csv", "x\n1\nNA\n3\n4\n5\n");
    Path b = file("b.npy", npy("<f8", false, "(5,)", doubles(10, 20, Double.NaN, 40, 50)));
    Path weights = file("w.csv", "0.1\n0.2\n0.3\nn/a\n0.5\n");
    RegressionData data =
        RegressionData.builder(a).targets(b).weights(weights).options(DROP).build();
    assertThat(data.a().column(0)).containsExactly(1, 5);
    assertThat(data.b().data).containsExactly(10, 50);
    assertThat(data.weights().orElseThrow()).containsExactly(0.1, 0.5);
    assertThat(data.notes()).singleElement().asString().contains("3 of 5");
  }

  @Test
  void takesAnEmptyLineForAMissingValueWhenTheCountsSaySo() {
    assertRefused(
        () -> read("1\n2\n3\n", "10\n\n30\n", ReadOptions.defaults()),
        "b.csv",
        "row 2",
        "--missing drop");
    assertThat(read("1\n2\n3\n", "10\n\n30\n", DROP).a().column(0)).containsExactly(1, 3);
  }

  @Test
  void doesNotLetEmptyRowsInDifferentPlacesCancelOut() {
    String a = "x,z\n1,1\n,\n3,3\n4,4\n";
    String b = "y\n10\n20\n\n40\n";
    assertRefused(() -> read(a, b, ReadOptions.defaults()), "same places");
    assertThat(read(a, b, DROP).a().column(0)).containsExactly(1, 4);
    assertThat(read(a, b, DROP).b().data).containsExactly(10, 40);
  }

  @Test
  void skipsEmptyRowsThatOnlySpaceAFileOut() {
    assertThat(read("1\n\n2\n", "10\n20\n\n", ReadOptions.defaults()).b().data)
        .containsExactly(10, 20);
  }

  @Test
  void asksBeforeTakingDecimalCommasForTwoTargets() {
    assertRefused(
        () -> read("1,5;2\n3;4\n", "1,5\n2,5\n", ReadOptions.defaults()),
        "b.csv",
        "--decimal comma");
    assertThat(read("1,5;2\n3;4\n", "1,5\n2,5\n", options().decimal(',').build()).b().data)
        .containsExactly(1.5, 2.5);
  }

  @Test
  void tellsVectorsFromMatrices() {
    Path a = file("a.csv", "1\n2\n");
    ReadOptions defaults = ReadOptions.defaults();
    assertThat(
            RegressionData.read(a, file("b.npy", npy("<f8", false, "(2,)", doubles(3, 4))))
                .isVector())
        .isTrue();
    assertThat(
            RegressionData.read(a, file("b.npy", npy("<f8", false, "(2, 1)", doubles(3, 4))))
                .isVector())
        .isFalse();
    assertThat(read("1\n2\n", "3.5,4\n", defaults).b().data).containsExactly(3.5, 4);
    RegressionData two =
        RegressionData.read(
            file("c.csv", "x,y,z\n1,2,3\n4,5,6\n"), options().target("z,x").build());
    assertThat(two.isVector()).isFalse();
    assertThat(two.b().data).containsExactly(3, 1, 6, 4);
  }

  @Test
  void refusesFilesThatDoNotMakeAProblem() {
    ReadOptions defaults = ReadOptions.defaults();
    Path a = file("x.csv", "1\n2\n");
    assertRefused(() -> read("1\n2\n3\n", "1\n2\n", DROP), "a.csv has 3", "b.csv has 2");
    assertRefused(() -> RegressionData.read(a, defaults), "--target");
    assertRefused(
        () -> RegressionData.read(a, options().target("1").build()), "beside the --target");
    assertRefused(() -> read("1\n2\n", "3\n4\n", options().target("1").build()), "not from both");
    assertRefused(
        () -> RegressionData.builder(a).targets(a).weights(file("w.csv", "1.5,2\n3,4\n")).build(),
        "one column");
  }
}
