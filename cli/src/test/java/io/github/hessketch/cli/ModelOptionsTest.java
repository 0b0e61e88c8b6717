package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each option of {@code solve}'s model reaches the library, on tables with a known answer. */
class ModelOptionsTest {
  /** The free solution is (3, −2, 0.5), and each coefficient has a row to itself. */
  private static final String APART = "p,q,r,y\n1,0,0,3\n0,1,0,-2\n0,0,1,0.5\n";

  @TempDir Path folder;

  private Run solve(String table, String options) throws IOException {
    Path file = Files.writeString(folder.resolve("table.csv"), table);
    Object[] first = {"solve", file, "--target", "y", "--json"};
    return Run.of(Run.words(first, options.split(" ", -1)));
  }

  private void assertFits(String table, String options, double... x) throws IOException {
    assertThat(Sample.numbers(solve(table, options).succeeded().json().get("x")))
        .containsExactly(x, within(1e-8));
  }

  @Test
  void sets() throws IOException {
    assertFits(APART, "--lower -1 --upper=1", 1, -1, 0.5);
    assertFits(APART, "--lower -Inf --upper 2e0 --l1-penalty 0.25", 2, -1.75, 0.25);
    assertFits(APART, "--lower 4 --upper 4", 4, 4, 4);
    assertFits(APART, "--simplex", 1, 0, 0);
    assertFits(APART, "--simplex --upper 0.75", 0.75, 0, 0.25);
    Path bounds = Files.writeString(folder.resolve("bounds.csv"), "-inf\n1\n-inf\n");
    assertFits(APART, "--lower " + bounds, 3, 1, 0.5);
    solve("p,y\n1,2\n", "--lower " + bounds).refusedWith("--lower", "3");
    Files.writeString(bounds, "name,upper\nr,0\np,1\nq,inf\n");
    assertFits(APART, "--upper " + bounds, 1, -2, 0);
    assertFits(APART, "--columns q,r,p --upper " + bounds, -2, 0, 1);
  }

  @Test
  void losses() throws IOException {
    String ones = "one,y\n1,1\n1,2\n1,3\n1,94\n";
    assertFits(ones, "--loss huber --huber-delta 3", 3);
    assertFits(ones, "--loss gamma", Math.log(25));
    assertFits("one,y\n1,0.1\n1,0.3\n", "--loss logistic", Math.log(0.2 / 0.8));
    assertFits("one,y\n1,1\n1,2\n1,2\n", "--loss logistic", Math.log(2));
  }

  /** The column has σ = 10, so the ridge on x is 200. */
  @Test
  void standardize() throws IOException {
    assertFits("p,y\n10,1\n-10,-1\n", "--standardize --ridge 2", 20.0 / (200 + 200));
  }

  @ParameterizedTest
  @CsvSource({
    "--huber-delta 2, --loss huber",
    "--loss huber --huber-delta 0, --huber-delta",
    "--loss gamma, row 2",
    "--lower 2 --upper 1, bound",
    "--lower nan, bound",
    "--lower one, --lower",
    "--simplex --upper 0.1, simplex",
    "--simplex --l1-radius 1, --simplex",
    "--nuclear-radius 1 --upper 1, --upper",
    "--l1-radius auto, not a number",
    "--l1-penalty auto --ridge auto, only one",
    "--folds 3, --folds",
    "--ridge auto --folds 1, --folds",
    "--ridge auto, 5 folds",
    "--report page.html, --report",
    "--model -, standard input",
    "--save-sketch -, standard input",
    "-o -, standard input",
    "--sketch - --lower -, only one",
    "--weights w.csv, w.csv",
    "--offset exposure, exposure"
  })
  void refusals(String options, String words) throws IOException {
    solve(APART, options).refusedWith(words);
  }

  @Test
  void aRidgeIsAdvisedOnlyWhereItWouldHelp() throws IOException {
    assertThat(solve("p,y\n1,1\n-1,0\n", "--loss logistic").err()).contains("--ridge");
    for (String options : new String[] {"", " --ridge 1"}) {
      Run run = solve("p,y\n1,0\n2,0\n", "--loss poisson --intercept" + options);
      assertThat(run.code()).isEqualTo(3);
      assertThat(run.err()).contains("intercept").doesNotContain("ridge");
    }
  }

  @ParameterizedTest
  @CsvSource({"--l1-penalty, l1_penalty", "--ridge, ridge"})
  void theChosenPenaltyIsTheCurvesBestAndGivesTheFit(String option, String key) {
    Sample sample = Sample.in(folder);
    Path page = folder.resolve("page.html");
    JsonObject json =
        sample.solve(option, "auto", "--folds", 3, "--report", page, "--json").succeeded().json();
    JsonObject curve = json.getAsJsonObject("cross_validation");
    double[] losses = Sample.numbers(curve.get("losses"));
    int best =
        Arrays.stream(losses).boxed().toList().indexOf(Arrays.stream(losses).min().orElseThrow());
    assertThat(json.get(key).getAsDouble()).isEqualTo(Sample.numbers(curve.get("penalties"))[best]);
    assertThat(losses[best]).as("half of the noise's variance").isCloseTo(0.5, within(0.1));
    assertThat(sample.solve(option, json.get(key), "--json").json().get("x"))
        .isEqualTo(json.get("x"));
    assertThat(page).content().contains("data:image/png", "3-fold");
    Manual.assertNamesEveryKey(json);
  }

  @Test
  void foldsChooseAmongAPathAndAPlainPathIsPlotted() {
    Sample sample = Sample.in(folder);
    assertThat(sample.solve("--ridge", "1e6,1,1e3", "--folds", 4).succeeded().out())
        .startsWith("4-fold cross-validation chose --ridge 1 of 3 values");
    Path page = folder.resolve("page.html");
    sample.solve("--l1-radius", "0,1,4", "--report", page).succeeded();
    assertThat(page).content().contains("data:image/png");
  }
}
