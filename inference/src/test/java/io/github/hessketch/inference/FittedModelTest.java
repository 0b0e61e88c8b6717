package io.github.hessketch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.github.hessketch.linalg.FourierFeatures;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.TableSchema;
import io.github.hessketch.linalg.UnknownLevels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FittedModelTest {
  /** Written by the first version of the format. It must never change. */
  private static final Path VERSION_1 =
      Path.of("src/test/resources/io/github/hessketch/inference/model-version-1.json");

  private static final double[][] A = {{1, 0}, {2, 1}, {0, 3}, {4, 1}, {2, 2}};
  private static final double[] B = {0.2, 0.7, 0.4, 0.9, 0.1};

  @TempDir Path folder;

  static Stream<RowLoss> losses() {
    return Stream.concat(Stream.of(Loss.values()), Stream.of(RowLoss.huber(0.3)));
  }

  private FittedModel reloaded(FittedModel model) {
    model.save(folder.resolve("model.json"));
    return FittedModel.load(folder.resolve("model.json"));
  }

  @ParameterizedTest
  @MethodSource("losses")
  void aFileKeepsEveryBit(RowLoss loss) {
    Solution fit = Solver.create().solve(Problem.of(loss, LocalMatrix.of(A), B).withIntercept());
    List<String> names = List.of("Größe <\"m\">", "tab\there");
    FittedModel model = reloaded(FittedModel.builder(fit).columnNames(names).build());
    assertThat(model.loss()).isEqualTo(loss);
    assertThat(model.coefficients().data).isEqualTo(fit.x());
    assertThat(model.predict(A)).isEqualTo(fit.predict(A));
    assertThat(model.columnNames()).isEqualTo(names);
    assertThat(model.metadata()).containsEntry("status", "converged");
  }

  @ParameterizedTest
  @MethodSource("losses")
  void aFitWithOffsetsNeedsThemToPredict(RowLoss loss) {
    LocalMatrix a = LocalMatrix.of(A);
    double[] offsets = {1, 0, -1, 0.5, 0};
    Solution fit = Solver.create().solve(Problem.of(loss, a, B).withOffset(offsets));
    FittedModel model = reloaded(FittedModel.builder(fit).build());
    assertThatThrownBy(() -> fit.predict(a)).hasMessageContaining("fitted with offsets");
    assertThatThrownBy(() -> fit.predictAll(a)).hasMessageContaining("fitted with offsets");
    assertThatThrownBy(() -> model.predict(a)).hasMessageContaining("fitted with offsets");
    assertThat(model.predictAll(a, offsets).get(0))
        .isCloseTo(loss.mean(fit.x()[0] + 1), within(1e-14));
  }

  @Test
  void severalOutputsKeepTheirOrder() {
    DMatrixRMaj b = new DMatrixRMaj(5, 2);
    for (int i = 0; i < 5; i++) {
      b.set(i, 0, A[i][0] - 2 * A[i][1]);
      b.set(i, 1, 3 * A[i][0]);
    }
    FittedModel model =
        reloaded(FittedModel.builder(Solver.create().solve(Problem.leastSquares(A, b))).build());
    assertThat(model.predictAll(LocalMatrix.of(A)).data).containsExactly(b.data, within(1e-9));
    assertThatThrownBy(() -> model.predict(A)).hasMessageContaining("predictAll");
  }

  @Test
  void aKernelModelPredictsFromRawRows() throws IOException {
    FourierFeatures map = FourierFeatures.of(LocalMatrix.of(A), 7, 1.5, Long.MAX_VALUE - 2);
    LocalMatrix features = map.transform(LocalMatrix.of(A));
    Solution fit = Solver.create().solve(Problem.of(Loss.SQUARED, features, B).withRidge(0.1));
    FittedModel model =
        reloaded(FittedModel.builder(fit).features(map).columnNames(List.of("u", "v")).build());
    assertThat(model.predict(A)).containsExactly(fit.predict(features), within(1e-14));
    assertThat(model.predict(Map.of("u", 2, "v", 1)))
        .isCloseTo(fit.predict(features)[1], within(1e-14));
    assertThat(folder.resolve("model.json")).content().contains("\"version\": 2");
  }

  @Test
  void aMapOfNamesToValuesIsARow() {
    FittedModel model = FittedModel.load(VERSION_1);
    double z = 4.965200690111776 - 40 * 0.10469971428647831 + 0.5;
    double basic = 1 / (1 + Math.exp(-z));
    Map<String, Object> row =
        new HashMap<>(Map.of("age", 40, "plan", "gold", "prior", "0.5", "name", "x"));
    assertThat(model.predict(row))
        .isCloseTo(1 / (1 + Math.exp(0.541458691333449 - z)), within(1e-15));
    row.put("plan", "tin");
    assertThatThrownBy(() -> model.predict(row))
        .hasMessageContainingAll("\"plan\"", "\"tin\"", "gold");
    assertThat(model.predictAll(row, UnknownLevels.NAN)[0]).isNaN();
    assertThat(model.predictAll(row, UnknownLevels.BASE)[0]).isCloseTo(basic, within(1e-15));
    row.put("age", "forty");
    assertThatThrownBy(() -> model.predict(row)).hasMessageContainingAll("\"age\"", "not a number");
    row.remove("age");
    assertThatThrownBy(() -> model.predict(row)).hasMessageContainingAll("\"age\"", "no value");
  }

  /** The table had 2 claims a year in zone 7, twice as many in zone 12, and e times more at 10%. */
  @Test
  void version2StillLoadsAndKeepsItsSchema() {
    FittedModel model =
        reloaded(FittedModel.load(VERSION_1.resolveSibling("model-version-2.json")));
    TableSchema schema = model.schema().orElseThrow();
    assertThat(schema.decimal()).isEqualTo(",");
    assertThat(schema.missingValues()).contains(List.of("k.A."));
    assertThat(schema.predictors().get(0).droppedLevels()).containsExactly("30");
    for (Object rate : List.of(2.5, "2,5%")) {
      assertThat(model.predict(Map.of("zone", 12.0, "rate", rate, "years", 3)))
          .isCloseTo(12 * Math.exp(0.25), within(1e-6));
    }
    for (String rate : List.of("2.5%", "0,025")) {
      assertThatThrownBy(() -> model.predict(Map.of("zone", 7, "rate", rate, "years", 1)))
          .hasMessageContaining("\"rate\"");
    }
    assertThatThrownBy(() -> model.predict(Map.of("zone", 7, "rate", 1, "years", 0)))
        .hasMessageContaining("positive");
  }

  @Test
  void version1StillLoads() {
    FittedModel model = FittedModel.load(VERSION_1);
    assertThat(model.columnNames()).containsExactly("age", "plan=gold", "plan=silver");
    assertThat(model.levels()).isEqualTo(Map.of("plan", List.of("basic", "gold", "silver")));
    assertThat(model.labels()).containsExactly("no", "yes");
    assertThat(model.targetNames()).containsExactly("left");
    assertThat(model.offset()).contains("prior");
    LocalMatrix row = LocalMatrix.of(new double[][] {{40, 1, 0}});
    double z = 4.965200690111776 - 40 * 0.10469971428647831 - 0.541458691333449 + 0.5;
    assertThat(model.predictAll(row, new double[] {0.5}).get(0))
        .isCloseTo(1 / (1 + Math.exp(-z)), within(1e-15));
    assertThatThrownBy(() -> model.predict(row)).hasMessageContaining("offsets");
  }

  @Test
  void anotherToolMaySortAndIndentIt() throws IOException {
    JsonObject sorted = new JsonObject();
    new TreeMap<>(JsonParser.parseString(Files.readString(VERSION_1)).getAsJsonObject().asMap())
        .forEach(sorted::add);
    Path file = Files.writeString(folder.resolve("sorted.json"), sorted.toString());
    assertThat(FittedModel.load(file).intercepts())
        .isEqualTo(FittedModel.load(VERSION_1).intercepts());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"version\": 1 | \"version\": 3 | version 3",
        "\"version\": 1 | \"version\": \"1\" | damaged",
        "hessketch-model | other | not a Hessketch model",
        "\"logistic\" | \"probit\" | probit",
        "\"age\", | | 2 column names for 3 coefficients",
        "\"basic\" | \"gold\" | given twice",
        "\"intercepts\": [ | \"intercepts\": [1e999, | not finite",
        "\"coefficients\": [ | \"coefficients\": [null, | a list",
        "\"intercepts\" | \"intercept\" | checksum",
        "\"yes\" | \"yet\" | checksum"
      })
  void aFaultIsNamedWithItsFile(String from, String to, String words) throws IOException {
    String text = Files.readString(VERSION_1).replace(from, to == null ? "" : to);
    Path file = Files.writeString(folder.resolve("bad.json"), text);
    assertThatThrownBy(() -> FittedModel.load(file))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("bad.json", words);
  }

  @Test
  void noDamageChangesAModelInSilence() throws IOException {
    byte[] whole = Files.readAllBytes(VERSION_1);
    FittedModel right = FittedModel.load(VERSION_1);
    Random random = new Random(0);
    for (int trial = 0; trial < 1000; trial++) {
      byte[] bytes =
          Arrays.copyOf(whole, trial % 4 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      Path file = Files.write(folder.resolve("damaged.json"), bytes);
      try {
        FittedModel model = FittedModel.load(file);
        assertThat(model.coefficients().data).isEqualTo(right.coefficients().data);
        assertThat(model.columnNames()).isEqualTo(right.columnNames());
      } catch (InvalidInputException refusal) {
        assertThat(refusal).hasMessageContaining("damaged.json");
      }
    }
  }

  private record Doubled() implements RowLoss {
    @Override
    public double value(double prediction, double target) {
      return (prediction - target) * (prediction - target);
    }

    @Override
    public double derivative(double prediction, double target) {
      return 2 * (prediction - target);
    }

    @Override
    public double curvature(double prediction, double target) {
      return 2;
    }
  }

  @Test
  void aRefusedSaveKeepsTheOldFile() throws IOException {
    Path file = Files.writeString(folder.resolve("old.json"), "old");
    Solution fit = Solver.create().solve(Problem.of(new Doubled(), LocalMatrix.of(A), B));
    assertThatThrownBy(() -> FittedModel.builder(fit).build().save(file))
        .hasMessageContaining("loss of your own");
    assertThat(file).hasContent("old");
  }
}
