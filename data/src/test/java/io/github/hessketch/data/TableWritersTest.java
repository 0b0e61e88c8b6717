package io.github.hessketch.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as pandas, R and spreadsheets write them. A slash stands for a line end. */
class TableWritersTest extends FileTest {
  private static final double[][] VALUES = {{2.5, 11}, {-1.5, 12}, {0, 1800}};
  private static final ReadOptions DEFAULTS = ReadOptions.defaults();

  private Path table(String lines) {
    return file("table", lines.replace('/', '\n'));
  }

  private RegressionData pair(String a, String b, ReadOptions options) {
    return RegressionData.builder(table(a))
        .targets(file("b", b.replace('/', '\n')))
        .options(options)
        .build();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",x,y/,2020,2021/0,2.5,11/1,-1.5,12/2,0,1800",
        ",x,y/,0.25,mean/,1,2/0,2.5,11/1,-1.5,12/2,0,1800",
        ",x,y/year,2020,2021/site,,/a,2.5,11/b,-1.5,12/c,0,1800",
        "what,x,y/month,1,2/id,,/7,2.5,11/3,-1.5,12/9,0,1800",
        "what,x,y/how,min,max/id,,/7,2.5,11/3,-1.5,12/9,0,1800",
        "what,,x,y/month,,1,2/site,no,,/a,7,2.5,11/a,3,-1.5,12/b,7,0,1800",
        ",2020,2021/what,x,y/id,,/7,2.5,11/3,-1.5,12/9,0,1800",
        ",x,y/,sum,sum/id,,/7,2.5,11/3,-1.5,12/9,0,1800",
        ",Unnamed: 0.1,Unnamed: 0,x,y/0,0,5,2.5,11/1,1,2,-1.5,12/2,2,7,0,1800",
        "level_0,level_1,x,y/1,10,2.5,11/1,11,-1.5,12/2,10,0,1800",
        ",,x,y/1,10,2.5,11/1,11,-1.5,12/2,10,0,1800",
        "site,,x,y/a,0,2.5,11/a,1,-1.5,12/b,0,0,1800",
        "x y/1 2.5 11/2 -1.5 12/3 0 1800",
        "x\ty/14\t2.5\t11/2\t-1.5\t12/7\t0\t1800",
        "x,y/Fiat,2.5,11/Audi,-1.5,12/Opel,0,1800",
        "x y kind/1 2.5 11 a/2 -1.5 12 a/3 0 1800 b",
        "\"\",\"X\",\"x\",\"y\"/\"1\",1,2.5,11/\"2\",2,-1.5,12/\"3\",3,0,1800",
        "note,x,y/,2.5,11/,-1.5,12/,0,1800",
        "x,y,note/2.5,11,NA/-1.5,12,NA/0,1800,NA",
        "x,y/ $2.50 ,$11/ $(1.50),$12/ $-   ,\"$1,800\"",
        "x,y/USD 2.5,11%/(USD 1.5),12%/0,1800%",
        "x;y/2,5 €;11 kW/-1,5 €;12 kW/- €;1.800 kW",
        "x;y/R$ 2,50;11/R$ 1,50-;12/R$ 0,00;1800",
        "day,x,y/1-Jan,2.5,11/2-Jan,(1.5),12/3-Jan,0,1800",
        "x, y/2,5, 11/-1,5, 12/0, 1800"
      })
  void givesTheSameAsThePlainTable(String lines) {
    NamedMatrix read = MatrixFiles.read(table(lines));
    assertThat(rows(read.matrix())).isDeepEqualTo(VALUES);
    assertThat(read.columnNames()).containsExactly("x", "y");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"4\" 2.5 11/\"2\" -1.5 12/\"9\" 0 1800",
        ",0,1/4,2.5,11/2,-1.5,12/9,0,1800",
        "\"2.5\",\"11\"/\"-1.5\",\"12\"/\"0\",\"1800\"",
        "2.5, 11/-1.5,12/0, 1800"
      })
  void findsTheIndexWithoutNames(String lines) {
    assertThat(rows(table(lines))).isDeepEqualTo(VALUES);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"x,y/2020,2021 | x,y", "s,s/1,2 | s 1,s 2"})
  void asksAboutASecondRowThatMayBeNames(String head, String names) {
    Path path = table(head + "/2.5,11/-1.5,12/0,1800");
    assertRefused(path, "line 2", "--header-rows 2", "--header-rows 1");
    assertRefused(path, options().dropMissing(true).header(true), "--header-rows");
    assertThat(rows(path, options().headerRows(1))).hasNumberOfRows(4);
    NamedMatrix read = MatrixFiles.read(path, options().headerRows(2).build());
    assertThat(rows(read.matrix())).isDeepEqualTo(VALUES);
    assertThat(read.columnNames()).containsExactly(names.split(",", -1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "t,v/0,0/0.5,1.5/1.5,2.5",
        "from,to/2001,2002/1995,1999/1980,1990",
        "a,b,c/0,1,2/5,3,9/4,4,1",
        "site,x,y/a,1,2/b,,/c,3,4/d,5,6"
      })
  void keepsAnOrdinaryFirstRow(String lines) {
    assertThat(rows(table(lines), options().dropMissing(true))).hasNumberOfRows(3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "site,2020,2021/a,3361,2754/b,17,5",
        "site,1,2/a,4.9,6.4/b,4.3,5.4",
        ",2020,2021/0,2000,2100/1,1900,2000"
      })
  void asksAboutThePivotOfOneValue(String lines) {
    assertRefused(table(lines), options().dropMissing(true), "--header or --no-header");
    assertThat(rows(table(lines), options().header(true))).hasDimensions(2, 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0,1/4,2/1,0/3,3 | --header",
        "s,s/1,2/4,2/1,0/3,3 | --header-rows 2",
        ",q/share,0.25/site,/a,1/b,2/c,0 | --header-rows 2"
      })
  void notesAFirstRowThatIsMoreLikelyData(String lines, String option) {
    NamedMatrix read = MatrixFiles.read(table(lines), options().dropMissing(true).build());
    assertThat(read.matrix().rowCount()).isEqualTo(4);
    assertThat(read.notes()).anyMatch(note -> note.contains("as data") && note.endsWith(option));
  }

  @Test
  void aPivotTellsRepeatedNamesApart() {
    NamedMatrix read = MatrixFiles.read(table("what,q,q/share,0.25,0.5/site,,/a,0.5,1/b,0.2,0.3"));
    assertThat(read.columnNames()).containsExactly("q 0.25", "q 0.5");
    assertThat(read.matrix().rowCount()).isEqualTo(2);
  }

  @Test
  void aQuotedRowNumberIsNotTheStartOfAFraction() {
    assertThat(MatrixFiles.read(table("\"y\"/\"3\",5/\"1\",7")).matrix().column(0))
        .containsExactly(5, 7);
  }

  @Test
  void aFirstRowThatLacksItsOnlyNumberIsData() {
    Path path = table("size,region/,north/1,west");
    assertRefused(path, "line 2", "size", "--missing drop");
    assertThat(rows(path, options().dropMissing(true))).isDeepEqualTo(new double[][] {{1}});
  }

  @Test
  void aLoneZeroAtTheTopIsDataIfAnotherFileSaysSo() {
    assertRefused(() -> pair("0/2/1/3", "0/11.0/12.5/9.0", DEFAULTS), "--header or --no-header");
    assertThat(pair("0/2/1", "0/11.0/12.5", options().header(true).build()).b().data)
        .containsExactly(11, 12.5);
    assertThat(pair("4/2/1", "0/11.0/12.5", DEFAULTS).b().data).containsExactly(0, 11, 12.5);
    assertThat(pair("0/1/2", "0/2/4", DEFAULTS).notes())
        .singleElement()
        .asString()
        .contains("--header");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ",x/0,5/1,6/2,7 | ,y/0,1/2,2/1,3",
        ",,x/1,1,5/1,2,6/2,1,7 | ,,y/1,1,1/1,3,2/2,1,3",
        "site,x/a,5/b,6/c,7 | ,y/a,1/c,2/b,3",
        ",x/a,5/b,6/c,7 | site,y/a,1/c,2/b,3",
        "site,x/a,5/b,6/c,7 | site,y/a,1/c,2/b,3"
      })
  void refusesIndexesThatDisagree(String a, String b) {
    assertRefused(() -> pair(a, b, DEFAULTS), "disagree in row 2", "--ignore-index");
    assertThat(pair(a, b, options().ignoreIndex(true).build()).b().data).containsExactly(1, 2, 3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ",x/4,5/2,6 | ,y/4,1/2,2",
        ",x/0,5/1,6 | y/\"1\" 1/\"2\" 2",
        "day,x/2024-01-30,5/2024-01-31,6 | day,y/30 Jan 24,1/31 Jan 24,2",
        "from,to,x/a,b,5/b,a,6 | ,y/b,1/a,2",
        "grade,x/B,5/A,6 | ,y/65,1/66,2",
        ",x/4,5/2,6 | y/1/2"
      })
  void pairsRowsWhoseLabelsDoNotDisagree(String a, String b) {
    assertThat(pair(a, b, DEFAULTS).b().data).containsExactly(1, 2);
  }

  @Test
  void saysWhatItLeftOutOrDoubts() {
    assertThat(
            String.join(
                "\n",
                MatrixFiles.read(table(",Order Date,note,y/0,45292,,$5/1,45293,,$6")).notes()))
        .contains(
            "index unless --columns",
            "empty column \"note\"",
            "dates",
            "\"Order Date\"",
            "\"y\" ($)");
  }

  @Test
  void aColumnWithALateValueIsNotEmpty() {
    Path path = table("x,y/" + "1,/".repeat(2000) + "2,3");
    assertRefused(path, "line 2", "--missing drop");
    assertThat(rows(path, options().dropMissing(true))).isDeepEqualTo(new double[][] {{2, 3}});
  }

  @Test
  void asksAboutCommasWithAndWithoutASpace() {
    Path path = table("1,5, 2,5/3,5, 4,5");
    assertRefused(path, "--decimal comma", "--delimiter comma");
    assertThat(rows(path, options().decimal(',')))
        .isDeepEqualTo(new double[][] {{1.5, 2.5}, {3.5, 4.5}});
    assertThat(rows(path, options().delimiter(','))).hasDimensions(2, 4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"site,y/c,1/d,2 | nothing in common", "place,y/b,1/a,2 | differ in row 1"})
  void notesLabelsThatMayDisagree(String b, String words) {
    assertThat(String.join("\n", pair("site,x/a,5/b,6", b, DEFAULTS).notes()))
        .contains(words, "paired by position");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1 Jan,5/2 Jan,6", "31 March,5/1 April,6", "01DEC,5/02DEC,6", "1.Okt.,5/2.Okt.,6"})
  void aDayOfAMonthIsNoAmount(String lines) {
    assertThat(rows(table("day,x/" + lines))).isDeepEqualTo(new double[][] {{5}, {6}});
  }

  @Test
  void aSeparatorThatEndsEachRowOfDataLeavesTheHeaderPlain() {
    NamedMatrix read = MatrixFiles.read(table("a,b/900,7,/1.5,6.5,/2.5,8.5,/3.5,7.5,"));
    assertThat(read.columnNames()).containsExactly("a", "b");
    assertThat(read.matrix().column(0)).containsExactly(900, 1.5, 2.5, 3.5);
    assertThat(read.notes()).isEmpty();
  }
}
