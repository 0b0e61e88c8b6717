package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Summaries, scores, factors and splits, on tables whose answers can be worked out on paper. */
class JudgingOptionsTest {
  /** The levels' means are 2 and 6, and every row is 1 away from its mean. */
  private static final String TWO_LEVELS = "kind,part,y\na,1,1\na,2,3\nb,1,5\nb,2,7\n";

  private static final String LEVELS = "--categorical kind --columns kind ";

  /** The free solution is (3, −2, 0.5), and each coefficient has a row to itself. */
  private static final String APART = "p,q,r,y\n1,0,0,3\n0,1,0,-2\n0,0,1,0.5\n";

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Run solve(String table, String options) throws IOException {
    Object[] first = {"solve", write("table.csv", table), "--target", "y", "--json"};
    return Run.of(Run.words(first, options.split(" ", -1)));
  }

  private static void assertNumbers(JsonObject json, String key, double... right) {
    double[] found =
        json.get(key).isJsonArray()
            ? Sample.numbers(json.get(key))
            : new double[] {json.get(key).getAsDouble()};
    assertThat(found).as(key).containsExactly(right, within(1e-7));
  }

  @Test
  void aSummaryHasItsKeys() throws IOException {
    JsonObject json = solve(TWO_LEVELS, LEVELS + "--intercept --summary").succeeded().json();
    Manual.assertNamesEveryKey(json);
    JsonObject summary = json.getAsJsonObject("summary");
    assertNumbers(summary, "deviance", 4);
    assertNumbers(summary, "null_deviance", 20);
    assertNumbers(summary, "dispersion", 2);
    assertNumbers(summary, "standard_errors", Math.sqrt(2));
    assertNumbers(summary, "intercept_standard_error", 1);
    JsonObject robust = solve(TWO_LEVELS, LEVELS + "--robust-errors").succeeded().json();
    assertNumbers(
        robust.getAsJsonObject("summary"), "standard_errors", Math.sqrt(0.5), Math.sqrt(0.5));
  }

  @Test
  void whatDoesNotExistIsNullOrAbsentWithAReason() throws IOException {
    String twins = "p,q,r,y\n1,2,0,1\n2,4,1,3\n3,6,0,2\n1,2,1,5\n";
    JsonObject summary = solve(twins, "--summary").succeeded().json().getAsJsonObject("summary");
    assertThat(summary.getAsJsonArray("standard_errors").asList())
        .extracting(error -> error.isJsonNull())
        .containsExactly(true, true, false);
    summary = solve(twins, "--summary --ridge 1 --weights p").json().getAsJsonObject("summary");
    assertThat(summary.has("standard_errors")).isFalse();
    assertThat(summary.get("notes").toString()).contains("penalty", "precisions");
  }

  @Test
  void factorsAndTheRatioReachEachStep() throws IOException {
    assertNumbers(solve(APART, "--l1-penalty 1 --unpenalized q").json(), "x", 2, -2, 0);
    Path factors = write("factors.csv", "name,factor\nr,0.25\np,2\nq,1\n");
    assertNumbers(
        solve(APART, "--l1-penalty 1 --penalty-factors " + factors).json(), "x", 1, -1, 0.25);
    assertNumbers(solve(TWO_LEVELS, LEVELS + "--ridge 9 --unpenalized kind").json(), "x", 2, 6);
    JsonObject path = solve(APART, "--l1-penalty 1,0.25 --l1-ratio 0.2").succeeded().json();
    JsonObject first = path.getAsJsonArray("path").get(0).getAsJsonObject();
    assertNumbers(first, "ridge", 4);
    assertNumbers(first, "x", 0.4, -0.2, 0);
    assertNumbers(path, "ridge", 1);
  }

  /** Each part's fit misses the other's rows by 2. */
  @Test
  void aFoldColumnIsNoPredictor() throws IOException {
    JsonObject json =
        solve(TWO_LEVELS, "--categorical kind --ridge 0,1e12 --fold-column part")
            .succeeded()
            .json();
    assertNumbers(json, "x", 2, 6);
    assertNumbers(json.getAsJsonObject("cross_validation"), "losses", 10.5, 2);
    JsonObject split = solve(TWO_LEVELS, "--columns part --ridge 1,2 --holdout 0.5").json();
    assertNumbers(split.getAsJsonObject("cross_validation"), "folds", 1);
  }

  @Test
  void aSavedTweedieModelIsScoredWithItsExposures() throws IOException {
    Path model = folder.resolve("model.json");
    String tweedie = "--loss tweedie --tweedie-power 1.5 --exposure t --model " + model;
    solve("one,t,y\n1,1,0\n1,1,8\n", tweedie).succeeded();
    Path rows = write("new.csv", "y,t,one,w\n0,1,1,3\n16,4,1,1\n,1,1,1\n");
    Run.of("score", model, rows).refusedWith("new.csv");
    Run run = Run.of("score", model, rows, "--missing", "drop", "--weights", "w", "--json");
    assertThat(run.succeeded().err()).contains("1 of 3 rows");
    Manual.assertNamesEveryKey(run.json());
    // The rate is 4. A target of 0 has the deviance 4√μ, and the second row is met exactly.
    assertNumbers(run.json(), "rows", 2);
    assertNumbers(run.json(), "mean_deviance", 6);
    assertNumbers(run.json(), "rmse", Math.sqrt(12));
    Run.of("score", model, write("bad.csv", "y,t,one\n-1,1,1\n")).refusedWith("row 1", "negative");
    Run.of("score", model, write("none.csv", "t,one\n1,1\n")).refusedWith("--target");
  }

  @Test
  void aLogisticModelIsScoredOnItsOwnLabels() throws IOException {
    Path model = folder.resolve("model.json");
    solve("p,y\n1,yes\n-1,no\n2,no\n3,yes\n", "--loss logistic --model " + model).succeeded();
    Path rows = write("new.csv", "p,y\n1,no\n2,yes\n3,no\n4,yes\n");
    assertNumbers(Run.of("score", model, rows, "--json").succeeded().json(), "auc", 0.75);
  }

  @Test
  void anExposureGivenAsAnOffsetIsNamed() throws IOException {
    solve("one,t,y\n1,20,1\n1,9000,8\n", "--loss poisson --offset t").refusedWith("--exposure");
    assertThat(solve("one,t,y\n1,20,1\n1,30,8\n", "--loss poisson --offset t").err())
        .contains("warning", "--exposure");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--tweedie-power 1.5 | without --loss tweedie",
        "--loss tweedie --tweedie-power 2 | --tweedie-power",
        "--loss tweedie | negative",
        "--l1-ratio 0.5 | without --l1-penalty",
        "--l1-penalty 1 --l1-ratio 0 | --l1-ratio must be above 0",
        "--l1-penalty 1 --l1-ratio 0.5 --ridge 1 | --ridge and --l1-ratio cannot be combined",
        "--unpenalized p | without a penalty",
        "--ridge 1 --unpenalized s | they are called p, q, r",
        "--ridge auto --unpenalized p,q,r | every column is unpenalised",
        "--ridge auto --holdout 1 | --holdout",
        "--ridge auto --holdout 0.5 --folds 2 | cannot be combined",
        "--ridge 1 --one-standard-error | does not apply",
        "--ridge auto --fold-column p --folds 3 | there are only 2",
        "--ridge 1,2 --summary | to a path"
      })
  void whatCannotWorkIsRefused(String options, String words) throws IOException {
    solve(APART, options).refusedWith(words);
  }
}
