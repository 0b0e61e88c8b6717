package io.github.hessketch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonParser;
import io.github.hessketch.data.MatrixFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From a table to predictions, on tables whose fits are known in closed form. */
class PredictCommandTest {
  /** sales = 10 + 2 size, and 5 more in the south. */
  private static final String SALES =
      "region,size,sales\nnorth,1,12\nsouth,1,17\nnorth,4,18\nsouth,2,19\nwest,3,16\n";

  @TempDir Path folder;
  private Path model;

  @BeforeEach
  void nameTheModel() {
    model = folder.resolve("model.json");
  }

  private Run fit(String table, String options) throws IOException {
    Object[] first = {
      "solve", Files.writeString(folder.resolve("old.csv"), table), "--model", model
    };
    return Run.of(Run.words(first, options.split(" ", -1)));
  }

  private Run predict(String table, Object... options) throws IOException {
    Object[] first = {"predict", model, Files.writeString(folder.resolve("new.csv"), table)};
    return Run.of(Run.words(first, options));
  }

  private static void assertPrints(Run run, double... values) {
    assertThat(run.succeeded().out().lines().mapToDouble(Double::parseDouble).toArray())
        .containsExactly(values, within(1e-8));
  }

  @Test
  void columnsAreMatchedByName() throws IOException {
    fit(SALES, "--target sales --intercept --categorical region").succeeded();
    assertPrints(predict("note,size,region\nx,10,south\n,0,north\n"), 35, 10);
    predict("size,region\n1,east\n").refusedWith("east", "region");
    predict("area,region\n1,north\n").refusedWith("size");
    predict("size,region\n,north\n1,west\n").refusedWith("size");
    assertThat(predict("size,region\n,north\n1,west\n", "--missing", "drop").out().lines())
        .hasSize(2)
        .startsWith("NaN");
    predict("size,region\n1,north\n", "-o", folder.resolve("new.csv")).refusedWith("also an input");

    var keys = JsonParser.parseString(Files.readString(model)).getAsJsonObject().keySet();
    assertThat(keys).allSatisfy(key -> assertThat(Manual.PAGE).contains("`" + key + "`"));
  }

  @Test
  void wordsAreLabelsAndWeightsAColumn() throws IOException {
    String table = "plan,left,count\na,yes,1\na,no,3\nb,yes,3\nb,no,2\n";
    Run run = fit(table, "--target left --loss logistic --categorical plan --weights count");
    assertThat(run.succeeded().err()).contains("yes");
    assertPrints(predict("plan\nb\na\n"), 0.6, 0.25);
    assertThat(predict("plan\nb\n").err()).contains("probabilities of \"yes\"");
  }

  @Test
  void anOffsetIsNeverForgotten() throws IOException {
    String table = "zone,claims,time\na,2,0\na,4," + Math.log(2) + "\nb,9," + Math.log(3) + "\n";
    fit(table, "--target claims --loss poisson --categorical zone --offset time").succeeded();
    assertPrints(predict("time,zone\n" + Math.log(10) + ",a\n0,b\n"), 20, 3);
    predict("zone\na\n").refusedWith("no column \"time\" for the offsets");

    Path offsets = Files.writeString(folder.resolve("offsets.csv"), "1\n1\n1\n");
    fit("u,y\n1,3\n2,5\n3,7\n", "--target y --offset " + offsets).succeeded();
    predict("u\n1\n2\n5\n").refusedWith("--offset");
    assertPrints(predict("u\n1\n2\n5\n", "--offset", offsets), 3, 5, 11);
  }

  @Test
  void anExposureScalesThePrediction() throws IOException {
    fit(
            "zone,claims,years\na,2,1\na,4,2\nb,9,3\n",
            "--target claims --loss poisson --categorical zone --exposure years")
        .succeeded();
    assertPrints(predict("years,zone\n10,a\n1,b\n"), 20, 3);
    predict("zone\na\n").refusedWith("no column \"years\" for the exposure");
  }

  @Test
  void theModelRemembersItsTable() throws IOException {
    fit(
            "g;km;y\nNA;1.000,5;2001\nEU;2.000;4010\nNA;3.000;6000\n",
            "--target y --categorical g --missing-values=")
        .succeeded();
    assertPrints(predict("km\tg\n25.000\tNA\n"), 50_000);
    assertThat(predict("km,g\n1,AS\n,\n", "--unknown-levels", "nan").succeeded().out().lines())
        .containsExactly("NaN", "NaN");

    fit("1,2,20,5\n2,1,110,0\n1,1,10,0\n", "--target 3 --columns 2,1 --offset 4 --intercept")
        .succeeded();
    assertPrints(predict("1,2,5\n2,1,1\n"), 20, 111);
  }

  @Test
  void aRowWithoutWeightMayHoldWhatTheLossRefuses() throws IOException {
    fit(
            "x,w,y\n0,1,100\n1,0,0\n1,2,200\n5,0,NA\n2,1,400\n",
            "--target y --weights w --loss gamma --intercept --tolerance 1e-13")
        .succeeded();
    assertPrints(predict("x\n3\n"), 800);
  }

  @Test
  void namelessMatricesGoByPosition() {
    Sample sample = Sample.in(folder);
    double[] x =
        Sample.numbers(sample.solve("--model", model, "--json").succeeded().json().get("x"));
    Path out = folder.resolve("p.npy");
    Run.of("predict", model, sample.aFile(), "-o", out).succeeded();
    assertThat(MatrixFiles.read(out).matrix().column(0))
        .containsExactly(
            CommonOps_DDRM.mult(sample.a(), new DMatrixRMaj(x), null).data, within(1e-12));
    Run.of("predict", model, sample.bFile()).refusedWith("4");
    Run.of("predict", sample.aFile(), sample.aFile()).refusedWith("a.npy", "not a model");
  }

  @Test
  void severalOutputsKeepTheirNames() throws IOException {
    fit("u,p,q\n1,2,3\n2,4,6\n", "--target p,q").succeeded();
    Path out = folder.resolve("out.csv");
    predict("u\n5\n", "-o", out).succeeded();
    assertThat(MatrixFiles.read(out).columnNames()).containsExactly("p", "q");
    assertThat(MatrixFiles.read(out).matrix().toEjml().data)
        .containsExactly(new double[] {10, 15}, within(1e-9));
  }

  @Test
  void aModelThatDidNotConvergeSaysSo() throws IOException {
    assertThat(fit("u,y\n1,1\n-1,0\n", "--target y --loss logistic").code()).isEqualTo(3);
    assertThat(predict("u\n1\n").succeeded().err()).contains("did not converge (separable)");
  }

  @Test
  void aSolveWithoutAnIterateSavesNoModel() throws IOException {
    var stopped = fit(SALES, "--target sales --time-limit 0");
    assertThat(stopped.code()).isEqualTo(3);
    assertThat(stopped.err()).contains("time_limit", "no model was saved");
    assertThat(model).doesNotExist();
    fit(SALES, "--target sales --time-limit -1").refusedWith("--time-limit");
  }

  @Test
  void aSeparableFitNamesItsColumn() throws IOException {
    var fit = fit("u,rare,y\n1,0,1\n1,0,0\n1,1,0\n", "--target y --loss logistic --json");
    assertThat(fit.err()).contains("predicted perfectly by column rare.");
    assertThat(fit.out()).contains("separating_columns", "estimated_error");
  }

  @Test
  void aModelIsOneFitInAFileOfItsOwn() throws IOException {
    fit(SALES, "--target sales --ridge 1,2").refusedWith("--model", "path");
    fit(SALES, "--target sales --ridge auto --report " + model).refusedWith("both name");
    assertThat(model).doesNotExist();
  }

  @Test
  void theModelMayComeFromStandardInput() throws IOException {
    fit("u,y\n1,2\n2,4\n", "--target y").succeeded();
    Path rows = Files.writeString(folder.resolve("new.csv"), "u\n5\n");
    assertPrints(Run.reading(model, "predict", "-", rows), 10);
    Run.reading(rows, "predict", "-", rows).refusedWith("standard input is damaged");
    Run.reading(model, "predict", "-", "-").refusedWith("only one");
  }
}
