package io.github.hessketch.inference.internal.model;

import static io.github.hessketch.inference.internal.model.ModelJson.addUnlessEmpty;
import static io.github.hessketch.inference.internal.model.ModelJson.lacks;
import static io.github.hessketch.inference.internal.model.ModelJson.strings;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.github.hessketch.linalg.TableSchema;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** A {@link TableSchema} in a model's file. Places count from 1, as they do in options. */
final class TableJson {
  private TableJson() {}

  static JsonObject write(TableSchema schema) {
    JsonObject table = new JsonObject();
    table.addProperty("format", schema.format());
    table.addProperty("width", schema.width());
    if (schema.zeroBased()) {
      table.addProperty("zero_based", true);
    }
    addText(table, "encoding", schema.encoding());
    addText(table, "delimiter", schema.delimiter());
    addText(table, "decimal", schema.decimal());
    schema
        .missingValues()
        .ifPresent(markers -> table.add("missing_values", ModelJson.array(markers)));
    JsonArray columns = new JsonArray();
    for (TableSchema.Column column : schema.columns()) {
      JsonObject json = new JsonObject();
      addText(json, "name", column.name());
      json.addProperty("place", column.place() + 1);
      json.addProperty("kind", word(column.kind()));
      addText(json, "unit", column.unit());
      addUnlessEmpty(json, "headings", column.headings());
      addUnlessEmpty(json, "dropped_levels", column.droppedLevels());
      columns.add(json);
    }
    table.add("columns", columns);
    return table;
  }

  private static void addText(JsonObject json, String key, String text) {
    if (!text.isEmpty()) {
      json.addProperty(key, text);
    }
  }

  private static String word(TableSchema.Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  static TableSchema read(JsonElement json) {
    if (!(json instanceof JsonObject table)) {
      throw lacks("table", "an object");
    }
    return new TableSchema(
        text(table, "format"),
        whole(table, "width"),
        new JsonPrimitive(true).equals(table.get("zero_based")),
        text(table, "encoding"),
        text(table, "delimiter"),
        text(table, "decimal"),
        Optional.ofNullable(table.get("missing_values"))
            .map(markers -> strings(markers, "missing_values")),
        ModelJson.elements(table.get("columns"), "columns", TableJson::column));
  }

  private static TableSchema.Column column(JsonElement json, String key) {
    if (!(json instanceof JsonObject column)) {
      throw lacks(key, "objects");
    }
    return new TableSchema.Column(
        text(column, "name"),
        whole(column, "place") - 1,
        Arrays.stream(TableSchema.Kind.values())
            .filter(kind -> word(kind).equals(text(column, "kind")))
            .findFirst()
            .orElseThrow(() -> lacks("kind", "a kind of column")),
        text(column, "unit"),
        strings(column.get("headings"), "headings"),
        strings(column.get("dropped_levels"), "dropped_levels"));
  }

  private static String text(JsonObject json, String key) {
    return json.has(key) ? ModelJson.string(json.get(key), key) : "";
  }

  private static int whole(JsonObject json, String key) {
    double value = ModelJson.number(json.get(key), key);
    if (value != (int) value) {
      throw lacks(key, "a whole number");
    }
    return (int) value;
  }
}
