package io.github.hessketch.inference.internal.model;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.internal.loss.LossKind;
import io.github.hessketch.linalg.FourierFeatures;
import io.github.hessketch.linalg.InvalidInputException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The keys of a model's file. Those with nothing to say are left out; unknown ones are ignored. */
final class ModelJson {
  private static final String GAUSSIAN = "gaussian";

  private ModelJson() {}

  static void addTo(JsonObject root, ModelContents model) {
    if (LossKind.of(model.loss()).isEmpty()) {
      throw new InvalidInputException(
          "a model with a loss of your own cannot be saved, as a file cannot hold its code");
    }
    root.addProperty("loss", LossKind.wordOf(model.loss()));
    LossKind.parametersOf(model.loss()).forEach(root::addProperty);
    ModelSchema schema = model.schema();
    addUnlessEmpty(root, "column_names", schema.columns());
    addUnlessEmpty(root, "target_names", schema.targets());
    addUnlessEmpty(root, "labels", schema.labels());
    if (!schema.levels().isEmpty()) {
      JsonObject levels = new JsonObject();
      schema.levels().forEach((column, all) -> levels.add(column, array(all)));
      root.add("levels", levels);
    }
    schema.offset().ifPresent(column -> root.addProperty("offset", column));
    schema.exposure().ifPresent(column -> root.addProperty("exposure", column));
    model.features().ifPresent(features -> root.add("kernel", kernel(features)));
    if (model.intercepts().length > 0) {
      root.add("intercepts", array(model.intercepts()));
    }
    JsonArray outputs = new JsonArray();
    Arrays.stream(model.slopes()).forEach(output -> outputs.add(array(output)));
    root.add("coefficients", outputs);
    schema.table().ifPresent(table -> root.add("table", TableJson.write(table)));
    JsonObject metadata = new JsonObject();
    model.metadata().forEach(metadata::addProperty);
    root.add("metadata", metadata);
  }

  private static JsonObject kernel(FourierFeatures features) {
    JsonObject kernel = new JsonObject();
    kernel.addProperty("type", GAUSSIAN);
    kernel.addProperty("features", features.count());
    kernel.addProperty("width", features.width());
    // As text, since many readers of JSON would round a long to 53 bits.
    kernel.addProperty("seed", Long.toString(features.seed()));
    kernel.add("means", array(features.means()));
    kernel.add("deviations", array(features.deviations()));
    return kernel;
  }

  /** The count is checked first, as that many features are drawn. */
  private static FourierFeatures features(JsonElement json, double[][] slopes) {
    if (!(json instanceof JsonObject kernel)
        || !string(kernel.get("type"), "type").equals(GAUSSIAN)) {
      throw lacks("kernel", "an object of the type " + GAUSSIAN);
    }
    if (slopes.length == 0 || number(kernel.get("features"), "features") != slopes[0].length) {
      throw lacks("features", "the number of coefficients");
    }
    try {
      return FourierFeatures.of(
          numbers(kernel.get("means"), "means"),
          numbers(kernel.get("deviations"), "deviations"),
          slopes[0].length,
          number(kernel.get("width"), "width"),
          Long.parseLong(string(kernel.get("seed"), "seed")));
    } catch (NumberFormatException notALong) {
      throw lacks("seed", "the digits of a whole number");
    }
  }

  static void addUnlessEmpty(JsonObject root, String key, List<String> words) {
    if (!words.isEmpty()) {
      root.add(key, array(words));
    }
  }

  static JsonArray array(List<String> words) {
    JsonArray array = new JsonArray();
    words.forEach(array::add);
    return array;
  }

  private static JsonArray array(double[] numbers) {
    JsonArray array = new JsonArray();
    Arrays.stream(numbers).forEach(array::add);
    return array;
  }

  static ModelContents read(JsonObject root) {
    ModelSchema schema =
        new ModelSchema(
            strings(root.get("column_names"), "column_names"),
            strings(root.get("target_names"), "target_names"),
            members(root.get("levels"), "levels", ModelJson::strings),
            strings(root.get("labels"), "labels"),
            Optional.ofNullable(root.get("offset")).map(column -> string(column, "offset")),
            Optional.ofNullable(root.get("exposure")).map(column -> string(column, "exposure")),
            Optional.ofNullable(root.get("table")).map(TableJson::read));
    double[][] slopes =
        elements(root.get("coefficients"), "coefficients", ModelJson::numbers)
            .toArray(double[][]::new);
    return new ModelContents(
        loss(root),
        slopes,
        numbers(root.get("intercepts"), "intercepts"),
        Optional.ofNullable(root.get("kernel")).map(kernel -> features(kernel, slopes)),
        schema,
        members(root.get("metadata"), "metadata", ModelJson::string));
  }

  private static RowLoss loss(JsonObject root) {
    String name = string(root.get("loss"), "loss");
    return LossKind.named(name)
        .orElseThrow(() -> new InvalidInputException("the loss \"" + name + "\" is unknown"))
        .create(parameter -> number(root.get(parameter.key()), parameter.key()));
  }

  private static <T> Map<String, T> members(
      @Nullable JsonElement json, String key, BiFunction<JsonElement, String, T> read) {
    Map<String, T> members = new LinkedHashMap<>();
    if (json instanceof JsonObject object) {
      object.asMap().forEach((name, value) -> members.put(name, read.apply(value, key)));
    } else if (json != null) {
      throw lacks(key, "an object");
    }
    return members;
  }

  static <T> List<T> elements(
      @Nullable JsonElement json, String key, BiFunction<JsonElement, String, T> read) {
    if (json instanceof JsonArray array) {
      return array.asList().stream().map(element -> read.apply(element, key)).toList();
    } else if (json != null) {
      throw lacks(key, "a list");
    }
    return List.of();
  }

  static List<String> strings(@Nullable JsonElement json, String key) {
    return elements(json, key, ModelJson::string);
  }

  private static double[] numbers(@Nullable JsonElement json, String key) {
    return elements(json, key, ModelJson::number).stream().mapToDouble(x -> x).toArray();
  }

  static String string(@Nullable JsonElement json, String key) {
    if (json instanceof JsonPrimitive value && value.isString()) {
      return value.getAsString();
    }
    throw lacks(key, "text");
  }

  static double number(@Nullable JsonElement json, String key) {
    if (json instanceof JsonPrimitive value && value.isNumber()) {
      return value.getAsDouble();
    }
    throw lacks(key, "a number");
  }

  static InvalidInputException lacks(String key, String kind) {
    return new InvalidInputException("expected " + kind + " under \"" + key + '"');
  }
}
