package io.github.hessketch.spark;

import static org.apache.spark.ml.functions.vector_to_array;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.hessketch.data.ReadOptions;
import io.github.hessketch.data.RegressionData;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.Solution;
import io.github.hessketch.inference.Solver;
import io.github.hessketch.spark.internal.input.JobInput;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegressionJobTest {
  private static final Table TABLE = new Table(300, 4, 10, Table.Layout.DENSE);

  @TempDir static Path folder;

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @BeforeAll
  static void writeParquet() {
    TABLE
        .shuffled(2)
        .withColumn("entries", vector_to_array(col("features"), "float64"))
        .withColumn("first", expr("entries[0]"))
        .withColumn("rest", expr("slice(entries, 2, 3)"))
        .withColumn("holes", expr("if(row = 5, null, first)"))
        .withColumn("text", lit("a"))
        .withColumn("answer", expr("if(class = 1, 'yes', 'no')"))
        .write()
        .parquet(path("rows"));
  }

  private static String path(String name) {
    return folder.resolve(name).toString();
  }

  /** A word that starts with a tilde names a file in the test's folder. */
  private int run(String line) {
    String[] words =
        Stream.of(line.split(" "))
            .map(word -> word.startsWith("~") ? path(word.substring(1)) : word)
            .toArray(String[]::new);
    return RegressionJob.run(
        LocalSpark::session, new PrintWriter(out), new PrintWriter(err), words);
  }

  private JsonObject json() {
    return JsonParser.parseString(out.toString()).getAsJsonObject();
  }

  private double[] coefficients() {
    return new Gson().fromJson(json().get("x"), double[].class);
  }

  @Test
  void joinsColumnsOfNumbersAndArraysAndSavesTheModel() {
    assertThat(run("~rows --features first,rest --weights weight --intercept --ridge 2 -o ~model"))
        .isZero();
    Problem problem = Problem.leastSquares(TABLE.a, TABLE.labels).withWeights(TABLE.weights);
    Solution expected = Solver.create().solve(problem.withIntercept().withRidge(2));
    assertThat(json().get("status").getAsString()).isEqualTo("converged");
    assertThat(coefficients()).containsExactly(expected.x(), within(1e-8));
    assertThat(json().get("intercept").getAsDouble())
        .isCloseTo(expected.intercepts()[0], within(1e-8));
    SketchedLinearRegressionModel saved = SketchedLinearRegressionModel.load(path("model"));
    assertThat(saved.intercept()).isCloseTo(expected.intercepts()[0], within(1e-8));
    assertThat(saved.getRidge()).isEqualTo(2);
  }

  @Test
  void fitsALogisticModelWithASketchFile() {
    TABLE.sketch(120).save(Path.of(path("sketch")));
    assertThat(
            run(
                "~rows --target class --loss logistic --l1-radius 1 --sketch ~sketch --row-index row"))
        .isZero();
    assertThat(json().get("sketch").getAsString()).isEqualTo("learned");
    assertThat(json().has("intercept")).isFalse();
    Problem problem = Problem.logistic(TABLE.a, TABLE.classes).inL1Ball(1);
    assertThat(coefficients()).containsExactly(Solver.create().solve(problem).x(), within(1e-7));
  }

  @Test
  void takesAnyTwoLabelsAndNamesThePositive() {
    assertThat(run("~rows --target answer --loss logistic --ridge 1")).isZero();
    assertThat(json().get("positive_label").getAsString()).isEqualTo("yes");
    Problem problem = Problem.logistic(TABLE.a, TABLE.classes).withRidge(1);
    assertThat(coefficients()).containsExactly(Solver.create().solve(problem).x(), within(1e-7));
  }

  @ParameterizedTest
  @CsvSource({
    "no, Yes",
    "9, 10",
    "-2, -1",
    "2.5, 1e1",
    "YES, yes",
    "7, other",
    "false, TRUE",
    "true, maybe",
    "200, '1,000'"
  })
  void thePositiveLabelIsThatOfSolve(String negative, String positive) throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("labels.csv"),
            "x,y\n1.5,\"%s\"\n2.5,\"%s\"\n".formatted(negative, positive));
    ReadOptions options = ReadOptions.builder().target("y").build();
    assertThat(RegressionData.builder(table).options(options).twoLabels().build().b().data)
        .containsExactly(0, 1);

    String rows = "select * from values ('%s'), ('%s') t(y)".formatted(negative, positive);
    JobInput recoded = new JobInput(LocalSpark.session().sql(rows), "x", "y", null).withClasses();
    assertThat(recoded.positiveLabel()).isEqualTo(positive);
    assertThat(recoded.data().collectAsList())
        .extracting(row -> row.getDouble(0))
        .containsExactly(0.0, 1.0);
  }

  /** The first release's options and keys. Some may be added here, but none changed or removed. */
  @Test
  void theReleasedOptionsReachTheModelAndTheReleasedKeysArePrinted() {
    assertThat(
            run(
                "~rows --features features --target label --loss SQUARED --weights weight"
                    + " --intercept --ridge 2 --l1-penalty 0.5 --nonnegative --sketch sjlt"
                    + " --sketch-rows 20d --tolerance 1e-6 --max-iterations 77 --seed 5000000000"
                    + " --output ~released"))
        .isZero();
    var model = SketchedLinearRegressionModel.load(path("released"));
    assertThat(model.getWeightCol()).isEqualTo("weight");
    assertThat(model.getFitIntercept()).isTrue();
    assertThat(model.getRidge()).isEqualTo(2);
    assertThat(model.getL1Penalty()).isEqualTo(0.5);
    assertThat(model.getNonnegative()).isTrue();
    assertThat(model.getSketch()).isEqualTo("sjlt");
    assertThat(model.getSketchRows()).isEqualTo("20d");
    assertThat(model.getTol()).isEqualTo(1e-6);
    assertThat(model.getMaxIter()).isEqualTo(77);
    assertThat(model.getSeed()).isEqualTo(5_000_000_000L);

    JsonObject json = json();
    assertThat(List.of("status", "sketch", "kernels"))
        .allMatch(key -> json.getAsJsonPrimitive(key).isString());
    assertThat(List.of("iterations", "passes", "objective", "rank", "intercept"))
        .allMatch(key -> json.getAsJsonPrimitive(key).isNumber());
    assertThat(json.getAsJsonArray("warnings")).isNotNull();
    assertThat(json.getAsJsonArray("x"))
        .hasSize(4)
        .allMatch(x -> x.getAsJsonPrimitive().isNumber());
  }

  /** The rest of the first release's options, which do not go with those above. */
  @Test
  void theReleasedRadiusAndMissingRowsAndHelpStillWork() {
    new Table(310, 4, 10, Table.Layout.DENSE).sketch(120).save(Path.of(path("longer")));
    assertThat(
            run(
                "~rows --nuclear-radius 0.01 --sketch ~longer --row-index row --allow-missing-rows"))
        .isZero();
    assertThat(Table.norm(coefficients())).isCloseTo(0.01, within(1e-9));
    assertThat(run("-h")).isZero();
    assertThat(run("--help")).isZero();
  }

  @Test
  void takesALossAnOffsetAndBounds() throws IOException {
    Files.writeString(folder.resolve("lower"), "-inf, 0.5\n-inf 0\n");
    assertThat(
            run(
                "~rows --loss huber --huber-delta 0.5 --offset count --lower ~lower --upper 2 --keep-rows 4d"))
        .isZero();
    double none = Double.NEGATIVE_INFINITY;
    Problem problem =
        Problem.of(RowLoss.huber(0.5), TABLE.a, TABLE.labels)
            .withOffset(TABLE.counts)
            .withBounds(new double[] {none, 0.5, none, 0}, new double[] {2, 2, 2, 2});
    assertThat(coefficients()).containsExactly(Solver.create().solve(problem).x(), within(1e-7));
  }

  @Test
  void theIterationLimitIsExitThreeWithTheBestIterate() {
    assertThat(run("~rows --sketch countsketch --max-iterations 1")).isEqualTo(3);
    assertThat(json().get("status").getAsString()).isEqualTo("iteration_limit");
    assertThat(coefficients()).hasSize(4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "~absent | cannot be read as Parquet",
        "~rows --target y | \"y\" does not name one column",
        "~rows --features text | must hold numbers",
        "~rows --features features,holes | NaN at index 4",
        "~rows --ridge -1 | --ridge cannot be -1.0",
        "~rows --row-index row | need --sketch FILE",
        "~rows --huber-delta 2 | needs --loss huber",
        "~rows --lower ~absent | neither a number nor",
        "~rows --loss logistic --target text | holds only a; the logistic loss needs two",
        "~rows --loss logistic --target row | holds 0, ",
        "~rows -o ~rows | exists already"
      })
  void badInputIsExitTwoWithOneMessage(String line, String message) {
    assertThat(run(line)).isEqualTo(2);
    assertThat(err.toString()).contains(message).hasLineCount(1);
    assertThat(out.toString()).isEmpty();
  }

  @Test
  void localModeIsTheDefaultAndStaysOnLoopbackButAClusterIsLeftAlone() {
    SparkConf local = RegressionJob.configure(new SparkConf(false));
    assertThat(local.get("spark.master")).isEqualTo("local[*]");
    assertThat(local.get("spark.driver.bindAddress")).isEqualTo("127.0.0.1");
    assertThat(local.get("spark.ui.enabled")).isEqualTo("false");
    SparkConf cluster = RegressionJob.configure(new SparkConf(false).setMaster("yarn"));
    assertThat(cluster.contains("spark.driver.bindAddress")).isFalse();
  }
}
