package io.github.hessketch.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.SparseMatrix;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Columns as levels, labels, weights and offsets, in a fit and in a prediction. */
class ColumnRolesTest extends FileTest {
  private static final String SALES =
      "site,x,size,w,days,y\nSouth,1.5,10,1,7,3\nNorth,2.5,9,2,14,4\nNone,3.5,10.0,3,7,5\n";
  private static final ReadOptions DROP = options().dropMissing(true).build();

  private RegressionData.Builder fit(String table) {
    return RegressionData.builder(file("a.csv", table)).options(options().target("y").build());
  }

  private RegressionData sales() {
    return fit(SALES).categorical("site,size", true).weightsColumn("w").offsetColumn("5").build();
  }

  private PredictionData.Builder predict(RegressionData fitted, String table) {
    return PredictionData.builder(file("new.csv", table), fitted.a().columns())
        .names(fitted.columnNames(), fitted.levels());
  }

  @ParameterizedTest
  @ValueSource(strings = {"NORTH", "north.", "ｎｏｒｔｈ"})
  void notesLevelsThatMayBeOneWord(String twin) {
    RegressionData data =
        fit("site,y\nnorth,1\nsouth,2\n" + twin + ",4\n").categorical("site", false).build();
    assertThat(data.a().columns()).isEqualTo(3);
    assertThat(data.notes()).singleElement().asString().contains(twin, "two levels", "site");
  }

  @Test
  void aRowOfTotalsNeedsNoLevel() {
    String table = "id,site,y\na,north,1\nb,south,2\nc,north,4\n";
    assertThat(fit(table + "Total,,7\n").categorical("site", false).build().b().data)
        .containsExactly(1, 2, 4);
    assertRefused(
        () -> fit(table + "d,,7\n").categorical("site", false).build(), "line 5", "empty");
  }

  @Test
  void saysWhenAnOptionTakesAColumnThatTheModelNeeds() {
    assertRefused(() -> predict(sales(), SALES).offsetColumn("x").build(), "\"x\"", "--offset");
  }

  @Test
  void takesLevelsWeightsAndAnOffsetFromOneTable() {
    RegressionData data = sales();
    assertThat(data.columnNames()).containsExactly("site=North", "site=South", "x", "size=10");
    assertThat(rows(data.a()))
        .isDeepEqualTo(new double[][] {{0, 1, 1.5, 1}, {1, 0, 2.5, 0}, {0, 0, 3.5, 1}});
    assertThat(data.levels())
        .isEqualTo(Map.of("site", List.of("None", "North", "South"), "size", List.of("9", "10")));
    assertThat(data.weights().orElseThrow()).containsExactly(1, 2, 3);
    assertThat(data.offset().orElseThrow()).containsExactly(7, 14, 7);
    assertThat(data.offsetColumn()).contains("days");
    assertThat(data.notes()).isEmpty();
    assertThat(fit(SALES).build().notes())
        .singleElement()
        .asString()
        .contains("\"site\"", "--categorical");
  }

  @Test
  void keysGroupsAndExposuresFollowTheKeptRows() {
    RegressionData data =
        fit("id,year,x,t,y\nNA,2021,1,2,3\n007,2020,,1,4\n7.0,2020,3,4,5\nb,2021,4,1,6\n")
            .options(options().target("y").rowKey("id").dropMissing(true).build())
            .groupColumn("year")
            .exposureColumn("t")
            .build();
    assertThat(data.columnNames()).containsExactly("x");
    assertThat(data.rowKeys()).containsExactly("NA", "7", "b");
    assertThat(data.rowPlaces()).containsExactly(0, 2, 3);
    assertThat(data.rowsBeforeDropping()).isEqualTo(4);
    assertThat(data.groups().orElseThrow()).containsExactly(0, 1, 0);
    assertThat(data.offset().orElseThrow()).containsExactly(Math.log(2), Math.log(4), 0);
    assertThat(data.exposureSource()).contains("t");
    assertThat(data.offsetSource()).isEmpty();
    assertRefused(
        () -> fit("x,t,y\n1,2,3\n2,0,4\n").exposureColumn("t").build(), "row 2", "positive");
  }

  @Test
  void newRowsComeWithTheirTargetsAndWeights() {
    RegressionData fitted = fit("x,y\n1,no\n2,yes\n").twoLabels().build();
    PredictionData.Builder rows =
        predict(fitted, "w,y,x\n2,yes,5\n3,yes,6\n")
            .targetColumns(fitted.targetNames())
            .labels(fitted.labels())
            .weightsColumn("w");
    assertThat(rows.build().b().orElseThrow().data).containsExactly(1, 1);
    assertThat(rows.build().weights().orElseThrow()).containsExactly(2, 3);
    assertRefused(() -> rows.labels(List.of("a", "b")).build(), "row 1", "\"yes\"");
    assertRefused(() -> rows.targetColumns(List.of("z")).build(), "\"z\"", "--target");
  }

  @Test
  void manyLevelsMakeASparseMatrix() {
    String table =
        IntStream.range(0, 60)
            .mapToObj(i -> "s" + (10 + i % 20) + "," + i + ",1\n")
            .collect(Collectors.joining("", "site,x,y\n", ""));
    LocalMatrix a = fit(table).categorical("site", false).build().a();
    double[][] expected = new double[60][21];
    for (int i = 0; i < 60; i++) {
      expected[i][i % 20] = 1;
      expected[i][20] = i;
    }
    assertThat(a).isInstanceOf(SparseMatrix.class);
    assertThat(rows(a)).isDeepEqualTo(expected);
  }

  @Test
  void aLevelOfDroppedRowsAloneHasNoColumn() {
    RegressionData data =
        fit("c,y\na,1\nb,\nNA,3\nc,4\n")
            .options(options().target("y").dropMissing(true).build())
            .categorical("c", false)
            .build();
    assertThat(data.columnNames()).containsExactly("c=a", "c=c");
    assertRefused(
        () -> fit("c,y\na,1\n,3\n").categorical("c", false).build(), "line 3", "--missing");
  }

  @Test
  void codesInAFileWithoutNamesGoByPosition() {
    Path path = file("a.svm", "1 1:0.5 2:7\n2 1:1.5\n3 2:3\n");
    RegressionData data = RegressionData.builder(path).categorical("2", true).build();
    assertThat(data.columnNames()).containsExactly("column 1", "column 2=3", "column 2=7");
    assertThat(rows(data.a())).isDeepEqualTo(new double[][] {{0.5, 0, 1}, {1.5, 0, 0}, {0, 1, 0}});
    assertThat(rows(predict(data, "4.5;7\n").build().a()))
        .isDeepEqualTo(new double[][] {{4.5, 0, 1}});
    assertRefused(() -> predict(data, "4.5;7;1\n").build(), "3 columns", "needs 2", "--columns");
    assertThat(rows(PredictionData.builder(file("b.svm", "0 1:2\n"), 3).build().a()))
        .isDeepEqualTo(new double[][] {{2, 0, 0}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"no | Yes", "2 | 10", "<=50K | >50K", "+ | -", "0 | 1", "-1 | 1", "0 | yes"})
  void readsAnyTwoLabels(String negative, String positive) {
    String y = "%2$s\n%1$s\n%1$s\n%2$s\n".formatted(negative, positive);
    RegressionData.Builder apart = RegressionData.builder(file("x.csv", "5\n6\n7\n9\n"));
    for (RegressionData data :
        List.of(
            fit("x,y\n" + y.replaceAll("(?m)^", "1.5,")).twoLabels().build(),
            apart.targets(file("b.csv", y)).twoLabels().build(),
            apart.targets(file("b.csv", "y\n" + y)).build(),
            apart
                .targets(
                    file(
                        "b.csv",
                        ",y\n0,%2$s\n1,%1$s\n2,%1$s\n3,%2$s\n".formatted(negative, positive)))
                .build())) {
      assertThat(data.b().data).containsExactly(1, 0, 0, 1);
      assertThat(data.labels()).containsExactly(negative, positive);
    }
  }

  @Test
  void saysWhichLabelIsPositiveAndLeavesProportionsAlone() {
    assertThat(fit("x,y\n1,spam\n2,ham\n").twoLabels().build().notes())
        .containsExactly("the positive label is \"spam\", and the negative \"ham\"");
    RegressionData shares = fit("x,y\n1,0.25\n2,1\n").twoLabels().build();
    assertThat(shares.b().data).containsExactly(0.25, 1);
    assertThat(shares.labels()).isEmpty();
    assertRefused(
        () -> fit("x,y\n1,yes\n2,no\n3,maybe\n").twoLabels().build(), "has 3", "\"maybe\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cap,y/Zone 1,p/Zone 2,e/Zone 1,e",
        "Fungi//cap;y/a;p/1;e/a;e",
        ",cap,y/0,a,p/1,b,e/2,a,e",
        "cap y/1 a p/2 b e/3 a e"
      })
  void readsATableOfWordsAlone(String lines) {
    RegressionData data =
        fit(lines.replace('/', '\n')).categorical("cap", false).twoLabels().build();
    assertThat(data.b().data).containsExactly(1, 0, 0);
    assertThat(data.a().columns()).isEqualTo(2);
  }

  @Test
  void refusesRolesThatClash() {
    assertRefused(() -> fit(SALES).categorical("y", true).build(), "--categorical", "target");
    assertRefused(() -> fit(SALES).categorical("town", true).build(), "--categorical", "\"town\"");
    assertRefused(() -> fit(SALES).weightsColumn("w,days").build(), "--weights", "one column");
    assertRefused(() -> fit(SALES).offsetColumn("w").offset(folder).build(), "not from both");
    assertRefused(() -> fit("c,c=a,y\na,1,2\nb,3,4\n").categorical("c", false).build(), "rename");
    assertRefused(() -> fit("c,y\na,1\na,2\n").categorical("c", true).build(), "one level");
  }

  @Test
  void predictsFromColumnsInAnyOrderBesideDirtyOnes() {
    PredictionData data =
        predict(
                sales(),
                "y;SIZE;note;days;x;site\n;9;1;2;0,5;South\n?;10;inf;3;1,5;None\n1.5;9;x;4;2;North\n")
            .offsetColumn("days")
            .build();
    assertThat(rows(data.a()))
        .isDeepEqualTo(new double[][] {{0, 1, 0.5, 0}, {0, 0, 1.5, 1}, {1, 0, 2, 0}});
    assertThat(data.offset().orElseThrow()).containsExactly(2, 3, 4);
    assertThat(data.notes()).singleElement().asString().contains("\"SIZE\"");
  }

  @Test
  void namesWhatNewRowsLack() {
    assertRefused(
        () -> predict(sales(), "x,site\n1,North\n").build(), "new.csv", "needs a column \"size\"");
    assertRefused(
        () -> predict(sales(), "x,site,size\n1,North,9\n2,West,9\n").build(),
        "row 2",
        "\"site\"",
        "no level \"West\"");
    assertRefused(
        () -> predict(sales(), "x,site,size\n,North,9\n").build(),
        "line 2",
        "\"x\"",
        "--missing drop");
    assertRefused(() -> predict(sales(), "x,site,size,x\n1,North,9,2\n").build(), "both called");
  }

  @Test
  void incompleteRowsKeepTheirPlacesInAPrediction() {
    PredictionData data =
        predict(sales(), "x,site,size\n1,North,9\n,North,9\n,,\n4,,9\n5,South,10\n")
            .options(DROP)
            .build();
    assertThat(data.a().multiply(new double[] {0, 10, 1, 100}))
        .containsExactly(1, Double.NaN, Double.NaN, Double.NaN, 115);
    assertThat(data.notes()).singleElement().asString().contains("3 of 5");
  }

  @Test
  void onlyBoundsMayBeInfinite() {
    double infinity = Double.POSITIVE_INFINITY;
    for (String text :
        List.of(
            "-inf\n1.5\nInf\n", "-Inf,1.5,inf", "name,value\na,-Infinity\nb,1.5\nc,Infinity\n")) {
      assertThat(MatrixFiles.readBounds(file("a.csv", text), List.of()))
          .containsExactly(-infinity, 1.5, infinity);
      assertRefused(folder.resolve("a.csv"), "not finite");
    }
    assertRefused(() -> MatrixFiles.readBounds(file("a.csv", "1.5,2\n3,4\n"), List.of()), "2 x 2");
  }

  private double[] bounds(String lines, String... coefficients) {
    return MatrixFiles.readBounds(file("u.csv", lines.replace('/', '\n')), List.of(coefficients));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "name,upper/b,-3/a,5",
        "b,-3/a,5",
        "b,a/-3,5",
        ",B,A/upper,-3,5",
        ",0/b,-3.0/a,5",
        ",name,upper/0,b,-3/1,a,5",
        "upper,name/-3,b/5,a",
        "upper/5/-3",
        ",0/0,5.0/1,-3.0",
        "\"\",\"x\"/\"1\",5/\"2\",-3"
      })
  void boundsGoByNameIfTheyHaveNames(String lines) {
    assertThat(bounds(lines, "a", "b")).containsExactly(5, -3);
  }

  @Test
  void boundsWithOtherNamesAreRefused() {
    assertRefused(() -> bounds("b,c/1,5", "a", "b"), "u.csv", "no bound for \"a\"");
    assertRefused(() -> bounds("T,1", "t", "T"), "no bound for \"t\"");
    assertRefused(() -> bounds("a,1/c,2/b,3", "a", "b"), "the bound on \"c\"");
    assertThat(bounds("b,a/-3,5")).containsExactly(-3, 5);
    assertThat(bounds("upper/5", "a")).containsExactly(5);
  }

  @Test
  void writtenCoefficientsServeAsBounds() {
    Path path = folder.resolve("x.csv");
    MatrixFiles.write(path, new double[] {1, 2, 3, 6}, List.of("2020", "-a", "b \"c\"", "Total"));
    assertThat(MatrixFiles.readBounds(path, List.of("Total", "b \"c\"", "2020", "-a")))
        .containsExactly(6, 3, 1, 2);
  }

  @Test
  void exactNamesAreMatchedBeforeLooseOnes() {
    RegressionData fitted = fit("t,T,y\n1,2,3\n4,5,7\n").build();
    assertRefused(() -> predict(fitted, "T\n1\n").build(), "needs a column \"t\"");
    PredictionData loose = predict(fitted, "T,t_\n1,2\n").build();
    assertThat(rows(loose.a())).isDeepEqualTo(new double[][] {{2, 1}});
    assertThat(loose.notes()).singleElement().asString().contains("\"t_\" for the model's \"t\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lots", "", "5 kW"})
  void aPredictionAdvisesNoOptionOfAFit(String cell) {
    String table = "x,site,size\n1,North,9\n" + cell + ",North,9\n";
    assertThatThrownBy(() -> predict(sales(), table).build())
        .hasMessageContaining("line 3")
        .hasMessageNotContainingAny("--columns", "--categorical", "--loss");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.2%", "0"})
  void percentagesAreNeitherLabelsNorProportions(String first) {
    assertRefused(
        () -> fit("x,y\n1," + first + "\n2,0.5%\n3,0.7%\n").twoLabels().build(),
        "percentages",
        "proportions");
  }
}
