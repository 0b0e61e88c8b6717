package io.github.hessketch.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same table, saved in the ways that people and spreadsheets save it. */
class TableDialectTest extends FileTest {
  private static final double[][] VALUES = {{1234.5, -2, 0.25}, {7, 1e6, 3.125}, {0.5, 12, -4000}};
  private static final List<String> NAMES = List.of("load", "heat", "Zähler");
  private static final String HEADER = "load,heat,Zähler\n";
  private static final String BODY = "1234.5,-2,0.25\n7,1000000,3.125\n0.5,12,-4000\n";
  private static final String CLEAN = HEADER + BODY;
  private static final String GERMAN = CLEAN.replace(',', ';').replace('.', ',');

  static Stream<String> withNames() {
    return Stream.of(
        CLEAN,
        GERMAN,
        CLEAN.strip(),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', '|'),
        CLEAN.replace(",", "   ").replace("\n", " \n  "),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", ",\t"),
        CLEAN.replace("\n", ",\n"),
        HEADER + BODY.replace("\n", ",\n"),
        CLEAN.replaceAll("(?m)^", ",,"),
        CLEAN.replaceAll("[^,\n]+", "\"$0\""),
        CLEAN.replaceAll("[^,\n]+", " \"$0\""),
        CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace(",", "  "),
        CLEAN.replace("\n7", "\n\n   \n,,\n7") + ",,\n\n",
        CLEAN.replace("\n7", "\n# checked, twice, today\n7"),
        CLEAN.replace("1234.5", "\"1,234.5\"").replace("1000000", "\"1,000,000\""),
        GERMAN.replace("1234,5", "1.234,5").replace("-4000", "-4.000"),
        GERMAN.replace("1234,5", "1\u00a0234,5"),
        GERMAN.replace(';', '\t'),
        GERMAN.replace(';', ' '),
        GERMAN.replaceAll("[-\\d]+,\\d+", "\"$0\"").replace(';', ','),
        "sep=;\n" + GERMAN,
        "Load export\n\n" + GERMAN,
        "Load export, March 2024\n" + CLEAN,
        "Load export,,\n,,\nExported,2024-03-01,\nRows,3,\n" + CLEAN,
        "Report 7 of 2024\n" + CLEAN.replace(',', ' '),
        "Inputs,,Output\n" + CLEAN,
        HEADER + "kW,kW,kWh\n" + BODY,
        HEADER + ",,kWh\n" + BODY,
        "# written by savetxt\n# " + CLEAN,
        "# " + CLEAN.replace(',', ' '),
        "," + HEADER + "0,1234.5,-2,0.25\n1,7,1000000,3.125\n2,0.5,12,-4000\n",
        "\"load\" \"heat\" \"Zähler\"\n\"1\" 1234.5 -2 0.25\n\"2\" 7 1000000 3.125\n\"3\" 0.5 12 -4000\n",
        "site," + HEADER + BODY.replaceAll("(?m)^", "\"Main St, 5\n\"\"rear\"\"; left\","),
        "day," + HEADER + BODY.replaceAll("(?m)^", "31 Jan 2024,"),
        "day;" + GERMAN.replaceAll("\n(?=.)", "\n31.01.2024;"),
        "site," + HEADER + BODY.replaceAll("(?m)^", "#A1,") + "Total,1242,1000010,-3996.625\n");
  }

  @ParameterizedTest
  @MethodSource("withNames")
  void givesTheSameAsTheCleanFile(String text) {
    NamedMatrix table = MatrixFiles.read(file("table", text));
    assertThat(rows(table.matrix())).isDeepEqualTo(VALUES);
    assertThat(table.columnNames()).isEqualTo(NAMES);
  }

  static Stream<String> withoutNames() {
    return Stream.of(
        BODY,
        BODY.replace(',', ';').replace('.', ','),
        BODY.replace(',', ' ').replace('.', ','),
        BODY.replace("\n", ",\n"),
        "Load export\n" + BODY,
        "Load export,,\n" + BODY,
        "Exported,2024\n\n" + BODY,
        BODY.replaceAll("(?m)^", "2024-01-31 12:00,"));
  }

  @ParameterizedTest
  @MethodSource("withoutNames")
  void losesNoRowWhenThereIsNoHeader(String text) {
    NamedMatrix table = MatrixFiles.read(file("table", text));
    assertThat(rows(table.matrix())).isDeepEqualTo(VALUES);
    assertThat(table.columnNames()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-32LE, true",
    "UTF-32BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "windows-1252, false"
  })
  void detectsTheEncoding(String charset, boolean marked) {
    byte[] bytes = ((marked ? "\ufeff" : "") + GERMAN).getBytes(Charset.forName(charset));
    for (Path path : List.of(file("a.csv", bytes), file("a.csv.gz", gzip(bytes)))) {
      assertThat(rows(path)).isDeepEqualTo(VALUES);
      assertThat(MatrixFiles.read(path).columnNames()).isEqualTo(NAMES);
    }
  }

  @Test
  void fallsBackToWindows1252LateInTheFileAndSaysSo() {
    Path path =
        file("a.csv", ("site,x\n" + "north,1.5\n".repeat(20_000) + "süd,2\n").getBytes(ISO_8859_1));
    assertThat(MatrixFiles.read(path).matrix().rowCount()).isEqualTo(20_001);
    assertThat(MatrixFiles.read(path).notes()).anyMatch(note -> note.contains("--encoding"));
    assertRefused(path, options().encoding(UTF_8), "--encoding");
  }

  @Test
  void usesAStatedEncoding() {
    Path path = file("a.csv", "ток,y\n1,2\n".getBytes(Charset.forName("windows-1251")));
    assertThat(
            MatrixFiles.read(path, options().encoding(Charset.forName("cp1251")).build())
                .columnNames())
        .containsExactly("ток", "y");
  }

  @Test
  void findsTheDecimalMarkFarDownTheFile() {
    double[][] rows = rows(file("a.csv", "1.234;5\n" + "0;0\n".repeat(50_000) + "1;2,5\n"));
    assertThat(rows[0]).containsExactly(1234, 5);
    assertThat(rows[50_001]).containsExactly(1, 2.5);
  }

  @Test
  void asksWhenAMarkMayBeEither() {
    Path path = file("a.csv", "a;b\n1.234;5\n987;6\n");
    assertRefused(path, "line 2", "\"1.234\"", "--decimal");
    assertThat(rows(path, options().decimal(','))[0]).containsExactly(1234, 5);
    assertThat(rows(path, options().decimal('.'))[0]).containsExactly(1.234, 5);
    assertRefused(file("b.csv", "a\tb\n1,234\t5\n987\t6\n"), "--decimal");
    assertRefused(file("c.csv", "a;b\n1.5;5\n2,5;6\n"), "line 3", "\"2,5\"", "--decimal");
  }

  @Test
  void followsConventionWhereEveryValueHasThreeDecimals() {
    assertThat(rows(file("a.csv", "1.234,5.678\n2.000,3.000\n"))[0]).containsExactly(1.234, 5.678);
    assertThat(rows(file("b.csv", "1.234\n5.678\n"))[0]).containsExactly(1.234);
    NamedMatrix german = MatrixFiles.read(file("c.csv", "1,234;5,678\n2,000;3,000\n"));
    assertThat(rows(german.matrix())[0]).containsExactly(1.234, 5.678);
    assertThat(german.notes()).singleElement().asString().contains("--decimal point");
  }

  @Test
  void tellsOneColumnOfDecimalCommasFromTwoOfIntegers() {
    assertThat(rows(file("a.csv", "y\n1,5\n2,25\n"))).isDeepEqualTo(new double[][] {{1.5}, {2.25}});
    assertRefused(file("a.csv", "1,5\n2,5\n3"), "--decimal comma", "--delimiter comma");
    assertRefused(file("a.csv", "1,5\n2,05\n"), "--decimal comma", "--delimiter comma");
    assertRefused(file("a.csv", "1 500.5\n2 050\n"), "--decimal point", "--delimiter space");
    assertThat(rows(file("a.csv", "1 500.5\n2 050\n"), options().decimal('.')))
        .isDeepEqualTo(new double[][] {{1500.5}, {2050}});
    assertThat(rows(file("a.csv", "100 200\n300 400\n"))).hasDimensions(2, 2);
    assertThat(rows(file("a.csv", "x,y\n1,5\n2,05\n")))
        .isDeepEqualTo(new double[][] {{1, 5}, {2, 5}});
    Path either = file("a.csv", "1,5\n2,25\n");
    assertThat(rows(either)).isDeepEqualTo(new double[][] {{1, 5}, {2, 25}});
    assertThat(MatrixFiles.read(either).notes())
        .singleElement()
        .asString()
        .contains("--decimal comma");
    assertThat(rows(either, options().decimal(','))).isDeepEqualTo(new double[][] {{1.5}, {2.25}});
  }

  @Test
  void asksWhenNumbersMayBeNames() {
    Path years = file("a.csv", "land,2001,2002,2003\nNorth,5,9,2\nSouth,4,4,1\n");
    assertRefused(years, "line 1", "--header", "--no-header");
    assertThat(rows(years, options().header(true).columns("2003,2001")))
        .isDeepEqualTo(new double[][] {{2, 5}, {1, 4}});
    assertThat(rows(years, options().header(false))).hasDimensions(3, 3);
    assertRefused(file("b.csv", "0,1,2\n0.5,1.5,3\n"), "--header");
    assertThat(rows(file("c.csv", ",0,1\n0,5,6\n1,7,8\n")))
        .isDeepEqualTo(new double[][] {{5, 6}, {7, 8}});
    assertThat(rows(file("d.csv", "0,1,2\n3,4,5\n"))).hasDimensions(2, 3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void skipsLinesOnRequestAndStillCountsThem(String end) {
    String preamble = "3 3\n\"open\n".replace("\n", end);
    assertThat(rows(file("a.csv", preamble + CLEAN), options().skipLines(2))).isDeepEqualTo(VALUES);
    assertRefused(file("a.csv", preamble + CLEAN + "1,2,x\n"), options().skipLines(2), "line 7");
    assertRefused(
        file("a.txt", preamble + (CLEAN + "1,2,x\n").replace(',', ' ')),
        options().skipLines(2),
        "line 7");
  }
}
