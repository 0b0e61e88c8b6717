package io.github.hessketch.training.evaluation.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonPrimitive;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;

/** Builds and prints JSON trees. A number that is not finite becomes null, as JSON has no other. */
public final class Json {
  private Json() {}

  public static JsonElement number(double value) {
    return Double.isFinite(value) ? new JsonPrimitive(value) : JsonNull.INSTANCE;
  }

  public static JsonArray numbers(double[] values) {
    JsonArray array = new JsonArray(values.length);
    for (double value : values) {
      array.add(number(value));
    }
    return array;
  }

  public static JsonArray strings(Iterable<String> values) {
    JsonArray array = new JsonArray();
    values.forEach(array::add);
    return array;
  }

  /** Indented and pure ASCII, so that it survives any encoding of the terminal or the pipe. */
  public static String format(JsonElement tree) {
    StringWriter text = new StringWriter();
    try (JsonWriter writer = new JsonWriter(text)) {
      writer.setIndent("  ");
      write(tree, writer);
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
    StringBuilder ascii = new StringBuilder();
    String json = text.toString();
    for (int i = 0; i < json.length(); i++) {
      char c = json.charAt(i);
      if (c < 0x7f) {
        ascii.append(c);
      } else {
        ascii.append("\\u").append(Integer.toHexString(0x10000 | c), 1, 5);
      }
    }
    return ascii.toString();
  }

  // Gson's own tree writer first sets up its adapters for every type, which a cold start feels.
  private static void write(JsonElement tree, JsonWriter writer) throws IOException {
    if (tree.isJsonObject()) {
      writer.beginObject();
      for (Map.Entry<String, JsonElement> member : tree.getAsJsonObject().entrySet()) {
        write(member.getValue(), writer.name(member.getKey()));
      }
      writer.endObject();
    } else if (tree.isJsonArray()) {
      writer.beginArray();
      for (JsonElement item : tree.getAsJsonArray()) {
        write(item, writer);
      }
      writer.endArray();
    } else if (tree.isJsonNull()) {
      writer.nullValue();
    } else if (tree.getAsJsonPrimitive().isString()) {
      writer.value(tree.getAsString());
    } else {
      writer.jsonValue(tree.getAsString());
    }
  }
}
