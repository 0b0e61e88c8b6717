package io.github.hessketch.training.evaluation.internal.report;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.github.hessketch.training.evaluation.Spread;

/** Builds and prints JSON trees. A number that is not finite becomes null, as JSON has no other. */
public final class Json {
  private static final Gson PRINTER =
      new GsonBuilder().setPrettyPrinting().serializeNulls().disableHtmlEscaping().create();

  private Json() {}

  public static JsonElement number(double value) {
    return Double.isFinite(value) ? new JsonPrimitive(value) : JsonNull.INSTANCE;
  }

  public static JsonObject spread(Spread figure) {
    JsonObject parts = new JsonObject();
    parts.add("median", number(figure.median()));
    parts.add("lowest", number(figure.lowest()));
    parts.add("highest", number(figure.highest()));
    return parts;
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
    String json = PRINTER.toJson(tree);
    StringBuilder ascii = new StringBuilder();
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
}
