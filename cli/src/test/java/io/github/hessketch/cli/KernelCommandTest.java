package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a table to predictions of a surface that no linear model can follow. */
class KernelCommandTest {
  private static final double[][] NEW_ROWS = {{0.5, 100}, {-1, 250}, {1.2, 50}};

  @TempDir Path folder;

  private static double surface(double u, double v) {
    return Math.sin(2 * u) * Math.cos(v / 100);
  }

  private Run solve(DoubleUnaryOperator target, String options) throws IOException {
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("u,v,y\n");
    for (int i = 0; i < 400; i++) {
      double u = random.nextDouble(-2, 2);
      double v = random.nextDouble(300);
      double y = target.applyAsDouble(surface(u, v) + 0.01 * random.nextGaussian());
      table.append(u).append(',').append(v).append(',').append(y).append('\n');
    }
    Object[] first = {
      "solve", Files.writeString(folder.resolve("t.csv"), table), "--target", "y", "--intercept"
    };
    String named = options.replace("@", folder + "/");
    return Run.of(Run.words(first, named.split(" ", -1)));
  }

  private Run solve(String options) throws IOException {
    return solve(y -> y, "--kernel-features 60 " + options);
  }

  /** The new table has its columns in another order. */
  private void assertPredicts(DoubleUnaryOperator mean, double tolerance) throws IOException {
    StringBuilder table = new StringBuilder("v,u\n");
    for (double[] row : NEW_ROWS) {
      table.append(row[1]).append(',').append(row[0]).append('\n');
    }
    Path rows = Files.writeString(folder.resolve("new.csv"), table);
    String out = Run.of("predict", folder.resolve("m.json"), rows).succeeded().out();
    double[] predictions = out.lines().mapToDouble(Double::parseDouble).toArray();
    for (int i = 0; i < NEW_ROWS.length; i++) {
      assertThat(predictions[i])
          .isCloseTo(
              mean.applyAsDouble(surface(NEW_ROWS[i][0], NEW_ROWS[i][1])), within(tolerance));
    }
  }

  @Test
  void theWidthAndTheRidgeAreChosenByDefault() throws IOException {
    JsonObject json = solve("--json --model @m.json --report @r.html").succeeded().json();
    assertThat(json.getAsJsonArray("kernel_search")).hasSize(9);
    assertThat(json.getAsJsonArray("x")).hasSize(60);
    assertThat(json.keySet())
        .contains("ridge", "kernel_width")
        .doesNotContain("column_names")
        .allSatisfy(key -> assertThat(Manual.PAGE).contains("`" + key + "`"));
    assertThat(folder.resolve("r.html")).content().contains("Each line is one width", "<img");
    assertPredicts(y -> y, 0.02);
  }

  @Test
  void aSearchEndsWithTheFitThatItsChoiceGives() throws IOException {
    JsonObject searched =
        solve("--kernel-width 9,0.1,1 --ridge 1,1e-3 --holdout 0.2 --seed 7 --json").json();
    assertThat(searched.get("kernel_width").getAsDouble()).isEqualTo(1);
    JsonObject single = solve("--kernel-width 1 --ridge 1e-3 --seed 7 --json").json();
    assertThat(searched.get("objective").getAsDouble())
        .isCloseTo(single.get("objective").getAsDouble(), within(1e-12));
    assertThat(solve("--kernel-width 0.1,1 --ridge 1e-3").succeeded())
        .satisfies(run -> assertThat(run.out()).contains("--kernel-width 1, the best of 2"))
        .satisfies(run -> assertThat(run.err()).contains("the widest width"));
  }

  @Test
  void otherLossesAndPenaltiesWork() throws IOException {
    String kernel = "--kernel-features 60 --kernel-width 1,8 --holdout 0.2 --model @m.json ";
    solve(Math::exp, kernel + "--loss poisson").succeeded();
    assertPredicts(Math::exp, 0.05);
    solve(y -> y > 0 ? 1 : 0, kernel + "--loss logistic --ridge 0.01").succeeded();
    assertPredicts(y -> y > 0 ? 1 : 0, 0.1);
    solve(y -> y, kernel + "--l1-penalty 1,0.01 --l1-ratio 0.9").succeeded();
    assertPredicts(y -> y, 0.1);
  }

  @Test
  void whatCannotApplyIsRefused() throws IOException {
    solve(y -> y, "--kernel-width 2").refusedWith("--kernel-features");
    solve(y -> y, "--kernel-features 0").refusedWith("at least 1");
    solve("--kernel-width 1,0").refusedWith("--kernel-width", "above 0");
    solve("--kernel-width wide").refusedWith("\"wide\" is not a number");
    solve("--ridge 1 --unpenalized u").refusedWith("--unpenalized", "mixes all columns");
    solve("--ridge 1 --time-limit 5").refusedWith("--time-limit", "one --kernel-width");
    solve("--l1-radius 1,2").refusedWith("--l1-radius takes one value");
    solve("--kernel-width 1 --ridge 1 --holdout 0.2").refusedWith("--holdout");
  }
}
