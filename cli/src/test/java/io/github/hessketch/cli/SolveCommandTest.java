package io.github.hessketch.cli;

import static io.github.hessketch.cli.Sample.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.linalg.LocalMatrix;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolveCommandTest {
  @TempDir Path folder;
  private Sample sample;

  @BeforeEach
  void writeSample() {
    sample = Sample.in(folder);
  }

  @ParameterizedTest
  @CsvSource({
    "--sketch none, none",
    "--sketch countsketch --sketch-rows 20d --seed 5, countsketch",
    "--sketch gaussian --threads 1, gaussian",
    "--sketch leverage, leverage",
    "--sketch-nonzeros 2, sjlt",
    "--sketch-rows 60, sjlt",
    "--keep-rows 4d, sjlt",
    "--keep-rows 0, none",
    "--sketch gaussian --keep-rows 1000, gaussian",
    "--sketch sjlt --sketch-rows 150 --unit-steps --guard off, sjlt"
  })
  void everySketchGivesEjmlsAnswer(String options, String used) {
    JsonObject report =
        sample.solve((Object[]) (options + " --json").split(" ")).succeeded().json();
    assertThat(report.get("sketch").getAsString()).isEqualTo(used);
    assertThat(numbers(report.get("x")))
        .containsExactly(Sample.solved(sample.a(), sample.b()), within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({
    "--intercept",
    "--sketch none",
    "'--ridge 3,1'",
    "--l1-penalty auto",
    "--sketch sjlt"
  })
  void aSavedSketchHasTheGivenSizesAndSolves(String options) {
    Path file = folder.resolve("saved.safetensors");
    Object[] save = {"--save-sketch", file, "--sketch-rows", "10d", "--keep-rows", 7};
    assertThat(sample.solve(Run.words(save, options.split(" "))).succeeded().err())
        .contains("a sketch of 40 rows", "a direct solve of this shape");
    JsonObject shape = Run.of("inspect", file, "--json").json();
    assertThat(shape.get("kept_rows").getAsInt()).isEqualTo(7);
    JsonObject report = sample.solve("--sketch", file, "--json").succeeded().json();
    assertThat(report.get("sketch").getAsString()).isEqualTo("learned");
    assertThat(numbers(report.get("x")))
        .containsExactly(Sample.solved(sample.a(), sample.b()), within(1e-8));
    sample.solve("--sketch", file, "--save-sketch", file).refusedWith("also an input");
  }

  @Test
  void dependentColumnsArePointedOut() throws IOException {
    Path table = Files.writeString(folder.resolve("twice.csv"), "a,b,y\n1,2,5\n3,6,15\n2,4,10\n");
    Run run = Run.of("solve", table, "--target", "y", "--json").succeeded();
    assertThat(run.err()).contains("the rank is 1 of 2");
    assertThat(numbers(run.json().get("x"))).containsExactly(new double[] {1, 2}, within(1e-12));
  }

  @Test
  void jsonAndTheOutputFileKeepTheContract() throws IOException {
    Path x = folder.resolve("x.npy");
    Run run = sample.solve("--sketch", Sample.sketchFile(folder, Sample.ROWS), "-o", x, "--json");
    JsonObject report = run.succeeded().json();
    assertThat(run.err()).isEmpty();
    assertThat(report.keySet())
        .contains("iterations", "passes", "objective", "kernels")
        .doesNotContain("gap", "intercept");
    assertThat(report.get("status").getAsString()).isEqualTo("converged");
    assertThat(report.get("sketch").getAsString()).isEqualTo("learned");
    assertThat(report.get("rank").getAsInt()).isEqualTo(Sample.COLUMNS);
    assertThat(report.getAsJsonObject("seconds").keySet()).contains("read", "sketch", "iterate");
    assertThat(Files.readString(x, StandardCharsets.ISO_8859_1)).contains("(4,)");
    assertThat(MatrixFiles.read(x).matrix().column(0)).containsExactly(numbers(report.get("x")));
  }

  @Test
  void printsCoefficientsUnderTheirNames() throws IOException {
    Path table = folder.resolve("table.csv");
    Files.writeString(table, "shop,Größe,price,sales\na,1,0,12\nb,0,1,7\nc,2,1,11\nd,1,3,3\n");
    Run run = Run.of("solve", table, "--target", "sales", "--intercept").succeeded();
    assertThat(run.out()).containsPattern("\\(intercept\\) +10\\RGröße +2\\Rprice +-3\\R");
    assertThat(run.err()).startsWith("note:").contains("shop");

    Run json = Run.of("solve", table, "--target", "sales", "--intercept", "--json");
    assertThat(json.out()).matches("\\p{ASCII}*");
    assertThat(json.json().getAsJsonArray("column_names").get(0).getAsString()).isEqualTo("Größe");
    Manual.assertNamesEveryKey(json.json());
    assertThat(json.json().get("intercept").getAsDouble()).isCloseTo(10, within(1e-9));
  }

  @Test
  void passesTheReadingOptionsOn() throws IOException {
    Path table = folder.resolve("table.txt");
    Files.writeString(table, "9|9|9\n1|2|3\n1,000|7|2,000\n2,000|7|4,000\n|7|1,000\n");
    String options = " --delimiter | --decimal comma --skip-lines 1 --header --missing drop --json";
    Object[] words = ("--format csv --encoding UTF-8 --columns 1 --target 3" + options).split(" ");
    Run run = Run.of(Run.words(new Object[] {"solve", table}, words)).succeeded();
    assertThat(numbers(run.json().get("x"))).containsExactly(new double[] {2}, within(1e-12));

    Path sparse = Files.writeString(folder.resolve("rows"), "2 0:1\n6 1:2\n");
    assertThat(
            numbers(
                Run.of("solve", sparse, "--zero-based", "--width", 3, "--json").json().get("x")))
        .containsExactly(new double[] {2, 3, 0}, within(1e-12));
  }

  @Test
  void theElasticNetMeetsItsOptimalityCondition() {
    double[] x = numbers(sample.solve("--l1-penalty", 250, "--ridge", 7, "--json").json().get("x"));
    double[] descent = sample.descent(x);
    assertThat(x[3]).isZero();
    assertThat(Math.abs(descent[3])).isLessThan(250);
    for (int j = 0; j < 2; j++) {
      assertThat(descent[j] - 7 * x[j]).isCloseTo(250 * Math.signum(x[j]), within(1e-6));
    }
  }

  @Test
  void weightsAndNonnegativityReachTheSolver() {
    double[] firstHalf = new double[Sample.ROWS];
    Arrays.fill(firstHalf, 0, 150, 1);
    Path weights = folder.resolve("w.npy");
    MatrixFiles.write(weights, firstHalf);
    double[] expected =
        Sample.solved(
            CommonOps_DDRM.extract(sample.a(), 0, 150, 0, Sample.COLUMNS),
            CommonOps_DDRM.extract(sample.b(), 0, 150, 0, 1));
    assertThat(numbers(sample.solve("--weights", weights, "--json").json().get("x")))
        .containsExactly(expected, within(1e-8));
    assertThat(numbers(sample.solve("--nonnegative", "--json").json().get("x"))[1]).isZero();
  }

  @Test
  void logisticRegressionFindsTheLogOdds() throws IOException {
    Path rows = Files.writeString(folder.resolve("a.libsvm"), "1 1:1\n1 1:1\n1 1:1\n-1 1:1\n");
    assertThat(numbers(Run.of("solve", rows, "--loss", "logistic", "--json").json().get("x")))
        .containsExactly(new double[] {Math.log(3)}, within(1e-8));
  }

  @Test
  void aPathHasAColumnForEachRadius() throws IOException {
    Path csv = folder.resolve("path.csv");
    JsonObject report =
        sample.solve("--l1-radius", "1,2.5", "-o", csv, "--json").succeeded().json();
    List<JsonElement> steps = report.getAsJsonArray("path").asList();
    assertThat(steps).hasSize(2);
    for (JsonElement each : steps) {
      JsonObject step = each.getAsJsonObject();
      assertThat(Arrays.stream(numbers(step.get("x"))).map(Math::abs).sum())
          .isCloseTo(step.get("l1_radius").getAsDouble(), within(1e-9));
      assertThat(step.get("gap").getAsDouble()).isLessThan(1e-4);
    }
    assertThat(Files.readAllLines(csv)).hasSize(5).first().asString().endsWith("l1-radius=2.5");
    assertThat(sample.solve("--ridge", "1,10").succeeded().out()).contains("ridge=1 ", "ridge=10");
  }

  @Test
  void aMatrixOfTargetsGivesAMatrixInTheNuclearBall() {
    DMatrixRMaj b = CommonOps_DDRM.extract(sample.a(), 0, Sample.ROWS, 0, 2);
    MatrixFiles.write(sample.bFile(), LocalMatrix.of(b));
    Path file = folder.resolve("x.npy");
    sample.solve("--nuclear-radius", 1, "-o", file).succeeded();
    DMatrixRMaj x = MatrixFiles.read(file).matrix().toEjml();
    assertThat(new int[] {x.numRows, x.numCols}).containsExactly(Sample.COLUMNS, 2);
    assertThat(Arrays.stream(SingularOps_DDRM.singularValues(x)).sum()).isCloseTo(1, within(1e-8));
  }

  @Test
  void theIterationLimitStillWritesTheBestIterate() {
    Path x = folder.resolve("x.npy");
    Run run = sample.solve("--sketch", "sjlt", "--max-iterations", 1, "-o", x, "--json");
    assertThat(run.code()).isEqualTo(3);
    assertThat(run.json().get("status").getAsString()).isEqualTo("iteration_limit");
    assertThat(run.err()).contains("not converged");
    assertThat(x).exists();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--sketch none --sketch-rows 9 | --sketch-rows does not apply to --sketch none",
        "--sketch gaussian --sketch-nonzeros 2 | --sketch-nonzeros does not apply",
        "--sketch none --guard off | --guard does not apply",
        "--unit-steps | --unit-steps does not apply without --sketch",
        "--l1-radius 1 --l1-penalty 1 | --l1-radius and --l1-penalty cannot be combined",
        "--nuclear-radius 1 --nonnegative | --nuclear-radius and --nonnegative",
        "--l1-radius 1,2 --ridge 1,2 | a path varies only one",
        "--l1-radius , | --l1-radius",
        "--ridge -1 | --ridge must be",
        "--l1-radius NaN | --l1-radius must be",
        "--sketch-rows six | not a sketch size",
        "--format xls | --format must be npy",
        "--delimiter ab | --delimiter must be comma",
        "--decimal x | --decimal must be point or comma",
        "--encoding morse | --encoding must be a character set",
        "--sketch sjtl | not one of countsketch",
        "--loss hinge | squared, huber, logistic, poisson, gamma or tweedie",
        "--threads two | \"two\" is not a whole number",
        "--tolerance -1 | tolerance",
        "--tolerence 1 | did you mean --tolerance"
      })
  void refusesByName(String options, String message) {
    sample.solve((Object[]) options.split(" ")).refusedWith(message);
  }

  @Test
  void badInputLeavesAnExistingOutputAlone() throws IOException {
    Path x = Files.writeString(folder.resolve("x.npy"), "precious");
    sample.solve("--sketch", Sample.sketchFile(folder, 321), "-o", x).refusedWith("321", "300");
    sample.a().set(4, 2, Double.NaN);
    MatrixFiles.write(sample.aFile(), LocalMatrix.of(sample.a()));
    sample.solve("-o", x).refusedWith("row", "column");
    assertThat(x).hasContent("precious");
  }

  @Test
  void aBadOutputIsFoundBeforeTheInputIsRead() {
    Path absent = folder.resolve("absent.npy");
    Run.of("solve", absent, "-o", folder.resolve("no/x.npy")).refusedWith("there is no folder");
    Run.of("solve", absent, "-o", folder).refusedWith("it is a folder");
    Run.of("solve", absent, "-o", folder.resolve("x.xlsx")).refusedWith("x.xlsx");
    sample.solve("-o", sample.bFile()).refusedWith("also an input");
  }
}
