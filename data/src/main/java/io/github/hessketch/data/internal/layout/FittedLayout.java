package io.github.hessketch.data.internal.layout;

import io.github.hessketch.data.internal.FileColumns;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.data.internal.ModelColumns;
import io.github.hessketch.data.internal.NameIndex;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.linalg.TableSchema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lays out new rows by a model's schema, from the {@link KnownRow} on. */
public final class FittedLayout {
  private FittedLayout() {}

  /** Returns null without a schema, or for a table that is not laid out as the fit's was. */
  public static @Nullable TableLayout of(TextFile text, Dialect dialect, ReadSettings options)
      throws IOException {
    ModelColumns model = options.request().model();
    TableSchema schema = options.schema();
    SampleRow known = dialect.known();
    if (model == null || schema == null || known == null) {
      return null;
    }
    List<SampleRow> rows = new ArrayList<>(SampleRow.read(text, dialect, false));
    if (!model.hasNames()) {
      rows.removeIf(row -> row.line() < known.line());
      return new TableLayout(
          dialect,
          FileColumns.ofNumbers(List.of(), KnownRow.widthAsFitted(known, model)),
          List.of(),
          rows);
    }
    List<String> titles =
        rows.stream()
            .filter(row -> row.line() < known.line() && !row.isComment())
            .map(SampleRow::describe)
            .toList();
    rows.removeIf(row -> row.line() <= known.line());
    List<String> names = new ArrayList<>(known.cells().stream().map(Messages::name).toList());
    List<TableSchema.Column> fitted = schema.predictors();
    NameIndex index = new NameIndex(names);
    int[] places =
        fitted.stream()
            .mapToInt(column -> index.find(column.name()).stream().findFirst().orElse(-1))
            .toArray();
    // R's header has no cell above the names of the rows.
    int shift =
        rows.stream().anyMatch(row -> !row.isComment() && row.filledSize() > known.size()) ? 1 : 0;
    // A comma or a space may also have split a number, unless quotes show the names.
    boolean sure =
        "\t;|".indexOf(dialect.delimiter()) >= 0
            || rows.stream().allMatch(SampleRow::firstIsQuoted);
    for (int k = 0; k < places.length; k++) {
      TableSchema.Column column = fitted.get(k);
      boolean joined =
          !column.headings().isEmpty()
              && !Messages.name(column.headings().get(0)).equals(column.name());
      if ((joined && places[k] < 0) || (shift == 1 && !(sure && places[k] + 1 == column.place()))) {
        return null;
      }
    }
    if (shift == 1) {
      names.add(0, "");
    }
    // The header's lower rows, such as units, are those that the fit had.
    int stated = options.style().headerRows();
    int depth =
        stated > 0
            ? stated
            : fitted.stream().mapToInt(column -> column.headings().size()).min().orElse(0);
    for (int level = 1; level < depth && !rows.isEmpty(); level++) {
      int at = level;
      if (stated > 0
          || IntStream.range(0, places.length)
              .allMatch(
                  k ->
                      places[k] < 0
                          || rows.get(0)
                              .cell(places[k] + shift)
                              .equals(fitted.get(k).headings().get(at)))) {
        rows.remove(0);
      }
    }
    if (rows.isEmpty()) {
      throw text.source().error("there are no rows below the header");
    }
    TableHead.noteSkipped(text.source(), titles);
    FileColumns columns = FileColumns.ofNumbers(names, names.size());
    IntStream.range(0, names.size())
        .forEach(j -> columns.text().set(j, new SampleColumn(rows, j).isText()));
    columns.index().set(0, names.get(0).isEmpty());
    columns.empty().set(known.filledSize() + shift, names.size());
    return new TableLayout(dialect, columns, List.of(), rows);
  }
}
