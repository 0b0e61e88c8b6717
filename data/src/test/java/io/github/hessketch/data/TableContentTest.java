package io.github.hessketch.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableContentTest extends FileTest {
  private static final String SITES =
      "id,Site,Fläche m2,day 1,day 2,day 3\n7,North,,1,2,3\n8,South,5,4,n/a,6\n9,East,6,7,8,9\n";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '\'',
      value = {
        "a,kw/1,2/3,n-a | line 3, column \"kw\": \"n-a\" is not a number",
        "a,kw/1,2/3, | line 3, column \"kw\": the cell is empty; pass --missing drop",
        "1,2.5/3,NaN | line 2, column 2: \"NaN\"",
        "NA,2.5/3,4 | line 1, column 1: \"NA\"",
        ",2.5/3,4 | line 1, column 1: the cell is empty",
        "a,b/1,2/#REF!,2 | \"#REF!\"",
        "a,b/1,2/#1,2 | \"#1\"",
        "y/1/\"\"/2 | line 3",
        "about 1,2,3/4,5,6/7,8,9 | --header",
        "y/unknown/1/2 | \"unknown\"",
        "a,b/1,inf | is not finite",
        "a,b/1,1e999 | is not finite",
        "a,b/1,2 kW/3,4 MW | line 3, column \"b\": \"4 MW\" is not a number like those above",
        "a,b/1,2/3,4% | which have no unit",
        "a,b/1,<2/3,<4 | \"<2\" is not a number",
        "a,b/1,(-2)/3,4 | \"(-2)\" is not a number",
        "a,b/1,$2/3,4 | which have \"$\"",
        "a,b,c/1,2,3/4,5/6,7,8 | line 3: found 2 cells",
        "a,b,c/1,2,3/4,5,6,7/6,7,8 | line 3: found 4 cells",
        "1.5,2/3,4,5/6,7,8 | line 1: found 2 cells",
        "a,b/1,5,2,5/3,5,4,5 | the header has 2 names but the rows have 4 cells",
        "a,b/1,2/a,b/3,4 | line 3",
        "a,b/1,\"x/2,y/3,z/ | never closed",
        "a,b/1,2/3,\"4\"5 | quotes",
        "name,400,410,420/x,1.5,2,7/y,2.5,1,8/z,3,5,9 | line 1: these numbers may be column names",
        "420,5;410,5;400,5/1,5;2;7/2,5;1;8/3;5;9 | --header or --no-header",
        "2,3,5,8,9,12,20,21,30,44/5,1,7,2,9,3,8,4,6,0/5,1,7,2,9,3,8,4,6,0/5,1,7,2,9,3,8,4,6,1 | --header",
        ",1,2,5/x,1.5,2,7/y,2.5,1,8 | --header or --no-header",
        "a,b | no numbers",
        "/ / | no rows",
        "Main Street 12,5/High Street 7,5 | --delimiter"
      })
  void namesThePlaceAndTheCause(String lines, String message) {
    assertRefused(file("load.csv", lines.replace('/', '\n')), "load.csv", message);
  }

  @Test
  void listsWhatItIgnoresAndDrops() {
    NamedMatrix table =
        MatrixFiles.read(file("a.csv", "Sites\n" + SITES), options().dropMissing(true).build());
    assertThat(rows(table.matrix())).isDeepEqualTo(new double[][] {{9, 6, 7, 8, 9}});
    assertThat(String.join("\n", table.notes()))
        .contains("line 1 (\"Sites\")", "column \"Site\"", "dropped 2 of 3 rows");
  }

  @Test
  void pointsOutDatesThatWereSavedAsNumbers() {
    assertThat(MatrixFiles.read(file("a.csv", "Date,x\n45292,1\n")).notes())
        .singleElement()
        .asString()
        .contains("\"Date\"", "--columns");
  }

  @Test
  void countsLinesAndReportsTheFirstFaultDeepInAFile() {
    String rows =
        IntStream.range(0, 300_000)
            .mapToObj(i -> "\"a\nb\"," + i + "\n")
            .collect(Collectors.joining());
    assertThat(MatrixFiles.read(file("a.csv", rows)).matrix().column(0))
        .isEqualTo(IntStream.range(0, 300_000).asDoubleStream().toArray());
    assertRefused(file("a.csv", rows + "c,x\n\"d\"e,1\n"), "line 600001", "\"x\"");
    assertRefused(file("a.csv", rows + "\"d\"e,1\nc,x\n"), "line 600001", "quotes");
  }

  @Test
  void refusesToDropEveryRow() {
    assertRefused(
        file("a.csv", "a,b\n1,\n,2\n"), options().dropMissing(true), "every row", "--columns");
  }

  @Test
  void refusesAValueInAColumnThatLookedUnused() {
    assertRefused(file("a.csv", "1.5,2,\n".repeat(2000) + "1,2,3\n"), "line 2001", "3 cells");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,2,3/2,4,7/3,5,9/4,9,11",
        "400,415,420/1.5,2,7/2.5,1,8/3,5,9",
        "2,3,5,8,9,12,20,21,30,44/0,0,1,1,2,3,3,4,6,9/0,0,0,0,0,0,0,0,0,0/1,1,1,2,2,3,8,9,9,9"
      })
  void takesAnOrderedOrHeavyFirstRowForData(String lines) {
    assertThat(rows(file("a.csv", lines.replace('/', '\n')))).hasNumberOfRows(4);
  }

  @Test
  void pointsOutSummariesThatItReadsAsData() {
    assertThat(notes("name,x\na,1\nb,2\nc,6\nTotal,9\nAverage,3\n"))
        .contains("line 5 looks like a summary", "line 6 looks like a summary");
  }

  @Test
  void pointsOutWhatItMayHaveMisjudged() {
    assertThat(notes("name,x\nTotal,9\na,1\nb,8\n")).contains("line 2 looks like a summary");
    assertThat(notes("site,x,y\na,1,0\n\",2,5\n\",3,1\nb,4,2\n"))
        .contains("line 3", "looks like rows");
    assertThat(notes("site,x,y\n\"a,\nb\",1,2\nc,3,4\n")).doesNotContain("looks like rows");
    assertThat(notes(",y\n1.5,2\n2.5,7\n")).contains("index unless --columns");
    assertThat(rows(file("a.csv", ",y\n1.5,2\n2.5,7\n"), options().columns("1,2")))
        .hasDimensions(2, 2);
  }

  private String notes(String table) {
    return String.join("\n", MatrixFiles.read(file("a.csv", table)).notes());
  }

  @Test
  void suggestsAHeaderWhenANameIsNotFound() {
    assertRefused(file("a.csv", "1.5,2\n3,4\n"), options().columns("y"), "no names", "--header");
  }

  @Test
  void keepsARowCalledTotalThatIsNoSum() {
    assertThat(rows(file("a.csv", "name,x\na,1\nb,2\ntotal,7\n"))).hasDimensions(3, 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "6,1 | day 3,id",
        "1-2,6- | id,day 3",
        "DAY_3 , -1 | day 3,id",
        "day 3.. | day 3",
        "id..site,4 | id,day 1",
        "4:4 | day 1"
      })
  void selectsColumnsAndIgnoresFaultsInTheOthers(String columns, String names) {
    NamedMatrix table = MatrixFiles.read(file("a.csv", SITES), options().columns(columns).build());
    assertThat(table.columnNames()).containsExactly(names.split(",", -1));
    assertThat(table.matrix().rowCount()).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "7 | 1 to 6",
        "0 | 1 to 6",
        "night | \"day 1\"",
        "5-4 | comes after",
        "4,4-5 | twice",
        "Site | \"North\"",
        "2-2 | no column of numbers",
        "1, | no column"
      })
  void refusesABadSelection(String columns, String message) {
    assertRefused(file("a.csv", SITES), options().columns(columns), "--columns", message);
  }

  @Test
  void findsATargetByNameWhateverItsCaseOrAccentForm() {
    ReadOptions options =
        options().target("FLA\u0308CHE  M2").columns("3-4").dropMissing(true).build();
    RegressionData data = RegressionData.read(file("a.csv", SITES), options);
    assertThat(data.b().data).containsExactly(5, 6);
    assertThat(data.targetNames()).containsExactly("Fläche m2");
    assertThat(data.columnNames()).containsExactly("day 1");
    assertRefused(file("b.csv", "y,y,x\n1,2,3\n"), options().target("y"), "both called", "number");
  }

  @Test
  void transposesWithLabelsAsNames() {
    Path path = file("a.csv", SITES);
    NamedMatrix east = MatrixFiles.read(path, options().transpose(true).columns("east").build());
    assertThat(east.matrix().column(0)).containsExactly(9, 6, 7, 8, 9);
    assertThat(east.columnNames()).containsExactly("East");
    assertRefused(path, options().transpose(true).columns("South"), "line 3, column \"day 2\"");
    assertThat(rows(path, options().transpose(true).dropMissing(true)))
        .isDeepEqualTo(new double[][] {{7, 8, 9}, {1, 4, 7}, {3, 6, 9}});
  }

  @Test
  void namesFilesThatAreNoTables() {
    assertRefused(folder.resolve("absent.csv"), "absent.csv", "no such file");
    assertRefused(folder, "folder");
    assertRefused(file("a.csv", ""), "empty");
    assertRefused(file("a.csv", "PAR1\25\4\25\0\1\2\0"), "Parquet");
    assertRefused(file("a.csv", "\1\2\3\4\5\6\7"), "neither text");
  }

  @Test
  void keepsControlCharactersOutOfMessagesAndNames() {
    assertRefused(file("a.csv", "a\n1\nx\033[2Jy\n"), "\"x [2Jy\"");
    assertThat(MatrixFiles.read(file("a.csv", "\"a\nb\",c\n1,2\n")).columnNames())
        .containsExactly("a b", "c");
  }

  @Test
  void checksOptionsAsTheyAreSet() {
    assertRefused(() -> options().delimiter('e'), "--delimiter");
    assertRefused(() -> options().decimal('x'), "--decimal");
    assertRefused(() -> options().width(0), "--width");
    assertRefused(() -> options().skipLines(-1), "--skip-lines");
    assertRefused(() -> options().target(" "), "--target");
  }
}
