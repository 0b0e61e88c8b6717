package io.github.hessketch.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.spark.internal.cache.BlockIterator;
import io.github.hessketch.spark.internal.cache.RowBlock;
import io.github.hessketch.spark.internal.cache.RowIndexCheck;
import io.github.hessketch.spark.internal.input.ColumnNames;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class BadInputTest {
  private static final Table TABLE = new Table(20, 3, 10, Table.Layout.DENSE);

  /** Returns two partitions of ten rows, with one field of row 13 replaced. */
  private static Dataset<Row> with(String column, Object value) {
    List<Row> rows = TABLE.rows();
    Object[] fields = new Object[Table.SCHEMA.size()];
    Arrays.setAll(fields, rows.get(13)::get);
    fields[Table.SCHEMA.fieldIndex(column)] = value;
    rows.set(13, RowFactory.create(fields));
    return Table.dataset(LocalSpark.session(), rows, 2);
  }

  private static void assertRefused(SparkMatrix.Builder builder, String message) {
    int cached = LocalSpark.cachedRdds();
    assertThatThrownBy(builder::build)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
    assertThat(LocalSpark.cachedRdds()).isEqualTo(cached);
  }

  static Stream<Arguments> badFields() {
    Vector infinite = Vectors.sparse(3, new int[] {2}, new double[] {Double.NEGATIVE_INFINITY});
    return Stream.of(
        arguments("features", null, "the value is null"),
        arguments("features", Vectors.dense(1, Double.NaN, 3), "NaN at index 1 is not a finite"),
        arguments("features", infinite, "-Infinity at index 2 is not a finite"),
        arguments("features", Vectors.dense(1, 2), "the vector has 2 entries, but those before"),
        arguments("features", Vectors.zeros(0), "the vector has no entries"),
        arguments("label", null, "the value is null"),
        arguments("label", Double.NaN, "NaN is not a finite number"),
        arguments("weight", -1.0, "the weight -1.0 is negative"));
  }

  @ParameterizedTest
  @MethodSource("badFields")
  void aBadFieldIsNamedWithItsPlace(String column, Object value, String message) {
    assertRefused(
        SparkMatrix.builder(with(column, value)).labels("label").weights("weight"),
        "column \"" + column + "\", row 4 of partition 1: " + message);
  }

  @Test
  void aRowIndexNamesThePlace() {
    assertRefused(
        SparkMatrix.builder(with("label", null)).labels("label").rowIndex("row", 20),
        "column \"label\", row index 13: the value is null");
  }

  @ParameterizedTest
  @CsvSource({
    ", row 4 of partition 1: the value is null",
    "2, row index 2 is a duplicate",
    "20, row index 20 is out of range",
    "-1, row index -1 is out of range",
    "9223372036854775807, row index 9223372036854775807 is out of range"
  })
  void aBadRowIndexIsNamed(Long index, String message) {
    assertRefused(SparkMatrix.builder(with("row", index)).rowIndex("row", 20), message);
  }

  @Test
  void aMissingRowIsNamedUnlessAllowed() {
    Dataset<Row> data = TABLE.inOrder(2).where("row != 19");
    assertRefused(SparkMatrix.builder(data).rowIndex("row", 20), "row index 19 is missing");
    try (SparkMatrix matrix =
        SparkMatrix.builder(data).rowIndex("row", 20).allowMissingRows().build()) {
      assertThat(matrix.rows()).isEqualTo(20);
    }
    assertRefused(SparkMatrix.builder(data).allowMissingRows(), "needs a row-index column");
  }

  @Test
  void indicesAreCheckedAcrossRanges() {
    RowIndexCheck check = new RowIndexCheck("row", 20, false, 6);
    check.require(blocks(TABLE.shuffled(3)));
    assertThatThrownBy(() -> check.require(blocks(with("row", 7L))))
        .hasMessageContaining("row index 7 is a duplicate");
    assertThatThrownBy(() -> check.require(blocks(TABLE.shuffled(3).where("row < 18"))))
        .hasMessageContaining("row index 18 is missing");
  }

  private static JavaRDD<RowBlock> blocks(Dataset<Row> data) {
    ColumnNames columns = new ColumnNames("features", List.of(), null, null, "row", null, false);
    return columns.select(data).javaRDD().mapPartitions(r -> new BlockIterator(columns, 0, r));
  }

  @Test
  void partitionsMustAgreeOnTheVectorSize() {
    Dataset<Row> wider = new Table(20, 4, 10, Table.Layout.DENSE).inOrder(1);
    assertRefused(
        SparkMatrix.builder(TABLE.inOrder(1).union(wider)), "vectors of 3 entries and of 4");
  }

  @Test
  void columnsMustExistAndHaveTheRightType() {
    Dataset<Row> data = TABLE.inOrder(1);
    assertRefused(SparkMatrix.builder(data).labels("y"), "\"y\" does not name one column");
    assertRefused(SparkMatrix.builder(data).features("label"), "must hold vectors");
    assertRefused(SparkMatrix.builder(data).weights("features"), "must hold numbers");
    assertRefused(SparkMatrix.builder(data).rowIndex("label", 20), "must hold whole numbers");
  }

  @Test
  void anEmptyDatasetIsRefused() {
    assertRefused(SparkMatrix.builder(TABLE.inOrder(2).where("row < 0")), "has no rows");
    assertRefused(SparkMatrix.builder(TABLE.inOrder(2).limit(0)), "has no rows");
  }
}
