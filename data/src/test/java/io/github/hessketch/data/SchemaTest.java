package io.github.hessketch.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.UnknownLevels;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What is named comes before any guess, and new rows are read as the fit's were. A slash ends a
 * line.
 */
class SchemaTest extends FileTest {
  private static final int TRIALS = Integer.getInteger("hessketch.tables", 150);
  private static final String GROUPS = "g,x,y/a,1,3/b,2,4/a,7,7";

  private final Random random = new Random(1);

  private Path table(String name, String lines) {
    return file(name, lines.replace('/', '\n') + "\n");
  }

  private RegressionData.Builder fit(String lines, ReadOptions.Builder options) {
    return RegressionData.builder(table("past", lines)).options(options.build());
  }

  private RegressionData byGroup(String lines, ReadOptions.Builder options) {
    return fit(lines, options.target("y")).categorical("g", false).build();
  }

  private PredictionData.Builder predict(RegressionData fitted, Path file) {
    return PredictionData.builder(file, fitted.a().columns())
        .names(fitted.columnNames(), fitted.levels())
        .schema(fitted.schema());
  }

  private PredictionData.Builder predict(RegressionData fitted, String lines) {
    return predict(fitted, table("new", lines));
  }

  /** The rows, with NaN for each that has one. */
  private static String shown(PredictionData.Builder data) {
    return Arrays.stream(rows(data.build().a()))
        .map(
            row ->
                Arrays.stream(row).anyMatch(Double::isNaN)
                    ? "NaN"
                    : Arrays.toString(row).replaceAll("\\.0\\b|[\\[\\],]", ""))
        .collect(Collectors.joining("/"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      value = {
        "km;age;y/10.000;1,5;7/25.000;2;5 | y | km\tage/25.000\t2 | 25000 2",
        "km;y/1,5;7/2;5 | y | km/1,250 | 1.25",
        "id,x,y/a,1.5,7/b,2,5 | y | x/1,500/200 | 1500/200",
        "400,410,y/0.1,0.5,1.1/0.3,0.2,0.7 | y | 410,400/1,2 | 2 1",
        "x,y/5 kW,1/7 kW,2 | y | x/3 | 3",
        "x,y/kW,EUR/5,1/7,2 | y | x;y/kW;EUR/3;/4; | 3/4",
        "x,y/5,1/7,2 | y | Values of x//x/3 | 3",
        "x\tz\ty/1\t5\t2\t1/2\t7\t3\t2 | y | x\tz/9\t4\t6 | 4 6",
        "x,z,y/5,2,1/7,3,2 | y | x,z/1,2//3,4/,// | 1 2/NaN/3 4/NaN",
        "x,z,y/5,2,1/7,3,2 | y | name,x,z/a,1,2/b,1,2/Total,2,4 | 1 2/1 2/2 4",
        "x,z,y/5,2,1/7,3,2 | y | name,x,z/# 1,1,2/# checked/#2,3,4 | 1 2/3 4",
        "9.5,5,2/8,7,3 | 1 | 1,05 | 1 5",
        "9.5,5,2/8,7,3 | 1 | 0;1;2/3;4;5 | 1 2/4 5",
        "9.5,5,2/8,7,3 | 1 | ,p,q/0,1,2/1,4,5 | 1 2/4 5",
        "9; 5.5; /8; 7; | 1 | 3; 4; /5; 6; | 4/6",
        "9.5,5/8,7 | 1 | Sales, 2024//3.5,4 | 4",
        "a,5.5,2/b,7,3 | 3 | c,4 | 4"
      })
  void newRowsFollowTheFit(String past, String target, String lines, String expected) {
    RegressionData fitted = fit(past, options().target(target)).build();
    assertThat(shown(predict(fitted, lines))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x,y/5%,9/10%,8 | x/0.15 | column \"x\": \"0.15\" is not like",
        "x,y/0.05,9/0.1,8 | x/15% | which had no unit",
        "x,y/5 kW,9/10 kW,8 | x/1 MW | \"kW\"",
        "x;y/1,5;9/2;8 | x/1.5 | column \"x\": \"1.5\" is not a number with the decimal comma",
        "x\ty/25000\t9/300\t8 | x\ty/25.000\t1 | --decimal",
        "x,z,y/1,5,9/2,6,8 | x,q/a,b | needs a column \"z\"",
        "x,y/1,9/2,8 | x,y/lots,1/3,4 | line 2, column \"x\""
      })
  void aContradictionIsRefused(String past, String lines, String words) {
    RegressionData fitted = fit(past, options().target("y")).build();
    assertRefused(() -> predict(fitted, lines).build(), words);
  }

  @Test
  void namelessColumnsKeepTheirPlaces() {
    RegressionData fitted =
        fit("1.5,2,20,3/2,1,110,4", options().target("3").columns("2,1")).offsetColumn("4").build();
    for (String lines : List.of("5,6,0,7", "5,6,7")) {
      assertThat(shown(predict(fitted, lines))).isEqualTo("6 5");
      assertThat(predict(fitted, lines).build().offset().orElseThrow()).containsExactly(7);
    }
    assertThat(predict(fitted, "5,6,8,7").targetColumns(List.of()).build().b().orElseThrow().data)
        .containsExactly(8);
    assertRefused(() -> predict(fitted, "5,6").build(), "--offset");
    Path array = file("new.npy", npy("<f8", false, "(1, 3)", doubles(5, 6, 7)));
    assertThat(shown(predict(fitted, array))).isEqualTo("6 5");

    RegressionData named = fit("a,b,y/1,2,3/4,5,7", options().target("y").columns("b,a")).build();
    assertRefused(() -> predict(named, "5.5,6").build(), "another order", "--columns");
  }

  @Test
  void totalsAreNotScored() {
    String past = "name,x,y/a,1,3/b,2,4/Total,3,7";
    PredictionData.Builder rows = predict(fit(past, options().target("y")).build(), past);
    assertThat(shown(rows)).isEqualTo("1/2/3");
    assertThat(shown(rows.targetColumns(List.of("y")))).isEqualTo("1/2");
  }

  /** However a table was written, the rows of its fit come back from it. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        ",x,x,y/,2020,2021,2021/0,2.5,7,11/1,-1.5,8,12/2,0,3,18",
        ",x,y/year,2020,2021/site,,/a,2.5,11/b,-1.5,12/c,0,1800",
        "Inputs,,Output/x,z,y/2.5,7,11/-1.5,8,12/0,3,18",
        "x,y/Fiat,2.5,11/Audi,-1.5,12/Opel,0,1800",
        "\"x\" \"y\"/\"1\" 2.5 11/\"2\" -1.5 12/\"3\" 0 1800",
        "# made by savetxt/# x z y/2.5 7 11/-1.5 8 12/0 3 18",
        "sep=;/x;;y;/2,5;7;11;/-1,5;8;12;/0;3;18;",
        "x, z, y/2,5, 1,5, 11/-1,5, 7,25, 12/0, 3, 1800",
        "x,y/ $2.50 ,11/ $(1.50),12/ $-   ,18"
      })
  void aFitsOwnFileGivesItsRows(String lines) {
    RegressionData fitted = fit(lines, options().target("y")).build();
    assertThat(fitted.a().rows()).isEqualTo(3);
    assertThat(rows(predict(fitted, lines).build().a())).isDeepEqualTo(rows(fitted.a()));
  }

  @Test
  void aLibsvmFileKeepsItsFirstIndex() {
    RegressionData fitted = fit("1 0:1/10 1:1/100 2:1", options().zeroBased(true)).build();
    assertThat(shown(predict(fitted, "0 1:1"))).isEqualTo("0 1 0");
    assertThat(shown(predict(fitted, "0/0"))).isEqualTo("0 0 0/0 0 0");
  }

  @Test
  void theModelsNamesShowTheEncoding() {
    RegressionData fitted = fit("ток,y/1,2/3,5", options().target("y")).build();
    assertThat(shown(predict(fitted, file("new", "ток\n7\n".getBytes(Charset.forName("cp1251"))))))
        .isEqualTo("7");
  }

  @Test
  void anUnknownLevelIsAnErrorOrWhatWasAskedFor() {
    PredictionData.Builder rows = predict(byGroup(GROUPS, options()), "g,x/c,1/b,2");
    assertRefused(rows::build, "row 1", "\"c\"", "--unknown-levels");
    assertThat(shown(rows.unknownLevels(UnknownLevels.NAN))).isEqualTo("NaN/0 1 2");
    assertThat(shown(rows.unknownLevels(UnknownLevels.BASE))).isEqualTo("1 0 1/0 1 2");
    assertThat(rows.build().notes()).singleElement().asString().contains("\"a\"", "1 row", "\"c\"");
  }

  @Test
  void theFileOfTheFitCanAlwaysBePredicted() {
    String past = GROUPS + "/c,,9/d,4,";
    RegressionData fitted = byGroup(past, options().dropMissing(true));
    assertThat(shown(predict(fitted, past).options(options().dropMissing(true).build())))
        .isEqualTo("1 0 1/0 1 2/1 0 7/NaN/NaN");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      value = {
        "tags,g,y/p|q,a,3/r|s,b,4/p|s,a,7 ! g=a g=b",
        "tags,g,y/1|2,a,3/3|4,b,4/5|6,a,7 ! g=a g=b",
        "v,g,y/,g,4/2,a,3/1,g,7 ! v g=a g=g",
        "g,y/K,$1/2,$3/1,$4 ! g=1 g=2 g=K",
        "g y/#a 1/b 3/#a 4 ! g=#a g=b",
        "y by g//x g y/5 a 1/7 b 3/2 a 4 ! x g=a g=b",
        "g,y/100000,3/1e+05,5/007,1 ! g=007 g=100000",
        "g;y/1.000;3/1;5,5/1,0;1 ! g=1 g=1.000"
      })
  void namedColumnsAreSettledFirst(String lines, String names) {
    RegressionData data = byGroup(lines, options().dropMissing(true));
    assertThat(data.rowsBeforeDropping()).isEqualTo(3);
    assertThat(data.columnNames()).containsExactly(names.split(" ", -1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rownames", "ID", "No.", "row_id", "Obs"})
  void aCounterIsNoPredictor(String name) {
    String lines = name + ",x,y/1,2,11/2,1,12/3,5,18";
    RegressionData data = fit(lines + "/Total,8,41", options().target("y")).build();
    assertThat(data.columnNames()).containsExactly("x");
    assertThat(data.b().data).containsExactly(11, 12, 18);
    assertThat(data.notes()).anyMatch(note -> note.contains("count of the rows"));
    assertThat(fit(lines, options().target("y").columns("1-2")).build().a().columns()).isEqualTo(2);
    assertThat(fit(lines.replace("/2,", "/7,"), options().target("y")).build().a().columns())
        .isEqualTo(2);
  }

  @Test
  void aCounterOfAnotherNameGetsANote() {
    RegressionData data = fit("t,y/1,5/2,3/3,8/4,9/5,7", options().target("y")).build();
    assertThat(data.notes()).singleElement().asString().contains("row numbers", "\"t\"");
  }

  @Test
  void markersOfMissingValuesCanBeReplaced() {
    ReadOptions.Builder options =
        options().missingValues(List.of("-999", "k.A.")).dropMissing(true);
    RegressionData data = byGroup("g,x,y/NA,1,3/EU,-999.0,4/EU,2,k.A./k.A.,3,1/EU,4,5", options);
    assertThat(data.levels().get("g")).containsExactly("EU", "NA");
    assertThat(data.b().data).containsExactly(3, 5);
    assertThat(shown(predict(data, "g,x/NA,2"))).isEqualTo("0 1 2");
    assertRefused(() -> predict(data, "g,x/NA,-999").build(), "missing");
    assertRefused(() -> byGroup("g,x,y/a,NA,3/b,1,2", options), "\"NA\" is not a number");
    assertRefused(file("a.npy", fixture("plain.npy")), options, "--missing-values");
  }

  @ParameterizedTest
  @ValueSource(strings = {"NA", "", "-inf", "no claim", "#DIV0!"})
  void aRowWithoutWeightMayHoldAnyTargetOrOffset(String cell) {
    String lines = "x,w,t,y/0,1,2,100/1,%s,%2$s,%2$s/1,2,3,200";
    RegressionData data =
        fit(lines.formatted(0, cell), options().target("y"))
            .weightsColumn("w")
            .offsetColumn("t")
            .build();
    assertThat(data.b().data).containsExactly(100, 100, 200);
    assertThat(data.offset().orElseThrow()).containsExactly(2, 2, 3);
    RegressionData.Builder apart =
        fit(lines.formatted(0, cell), options().target("y").columns("x"));
    assertThat(apart.weights(table("w", "1/0/2")).build().b().data).hasSize(3);
    assertRefused(() -> apart.weights(table("w", "1/5/2")).build(), "line 3, column \"y\"");
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** One row gives detection next to nothing to go on, so only the schema can get these right. */
  @Test
  void eachRowAloneIsReadAsItWasInTheFit() {
    for (int trial = 0; trial < TRIALS; trial++) {
      String delimiter = pick(",", ";", "\t", "|", " ");
      Locale locale = random.nextBoolean() ? Locale.US : Locale.GERMANY;
      String format = pick("%,.0f", "%.3f", "%,.2f", "%.0f%%", "$%.2f");
      String[] levels = pick("K/1/2", "#a/Total/g", "Zone 1/x/y", "a,b/c;d/e|f").split("/", -1);
      List<String> names = new ArrayList<>(List.of("g", "x", "z", "y", "note"));
      Collections.shuffle(names, random);
      List<String> lines = new ArrayList<>(List.of(String.join(delimiter, names)));
      double[][] expected = new double[6][];
      for (int i = 0; i < 6; i++) {
        expected[i] = new double[] {1000 + random.nextInt(90_000), i + 0.5};
        List<String> cells =
            List.of(
                levels[i % 3],
                String.format(locale, format, expected[i][0]),
                String.format(locale, "%.1f", expected[i][1]),
                "7",
                pick("p|q", "new; red", i > 0 ? "# old" : "old"));
        lines.add(
            names.stream()
                .map(name -> cells.get(List.of("g", "x", "z", "y", "note").indexOf(name)))
                .map(cell -> cell.contains(delimiter) ? '"' + cell + '"' : cell)
                .collect(Collectors.joining(delimiter)));
      }
      String past = String.join("/", lines);
      RegressionData fitted = byGroup(past, options().columns("x,z"));
      assertThat(fitted.a().rows()).as(past).isEqualTo(6);
      for (int i = 0; i < 6; i++) {
        String alone = lines.get(0) + "/" + lines.get(i + 1);
        double[] row = rows(predict(fitted, alone).build().a())[0];
        assertThat(row).as(alone).startsWith(expected[i]).isEqualTo(rows(fitted.a())[i]);
        assertThat(row[fitted.columnNames().indexOf("g=" + levels[i % 3])]).as(alone).isEqualTo(1);
      }
    }
  }

  private String outcome(Path path, int threads) {
    try {
      RegressionData data =
          RegressionData.builder(path)
              .options(options().target("y").threads(threads).build())
              .categorical("g", true)
              .build();
      return data.a().rows()
          + " rows "
          + Arrays.deepHashCode(rows(data.a()))
          + data.columnNames()
          + data.notes()
          + data.schema();
    } catch (InvalidInputException e) {
      return e.getMessage();
    }
  }

  /** The decimal mark and a unit first show deep in the file, and so do the faults. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a;1.500;2 kW;3 | 30001 rows",
        "a;1;2 MW;3 | line 36002, column \"z\": \"2 MW\"",
        "a;1;;3 | line 36002, column \"z\": the cell is empty",
        "a;1 | line 36002: found 3 cells"
      })
  void threadsChangeNeitherResultsNorMessages(String odd, String words) {
    StringBuilder text = new StringBuilder("note;g;x;z;y\r\n");
    for (int i = 0; i < 30_000; i++) {
      text.append(i == 24_000 ? "5\" pipe;" + odd + "\r\n" : "")
          .append(i % 2 == 0 ? "\"two\r\n\"\"lines\"\"\"" : "5\" pipe")
          .append(
              Stream.of(
                      "level " + random.nextInt(9),
                      i < 9000 ? "2" : "2,5",
                      i < 15_000 ? "0" : i + " kW",
                      words.endsWith("rows") || i < 24_900 ? "1" : "later fault")
                  .collect(Collectors.joining(";", ";", "\r\n")));
    }
    Path path = file("long.csv", text.toString());
    assertThat(outcome(path, 1))
        .contains(words)
        .isEqualTo(outcome(path, 2))
        .isEqualTo(outcome(path, 7));
  }
}
