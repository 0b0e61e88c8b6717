package io.github.hessketch.inference.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.internal.support.AtomicFiles;
import io.github.hessketch.linalg.internal.support.IoFaults;
import io.github.hessketch.linalg.internal.support.Memory;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/** A model's file: {@link ModelJson} with the format's name, its version and a checksum. */
public final class ModelFile {
  private static final JsonPrimitive FORMAT = new JsonPrimitive("hessketch-model");
  private static final int VERSION = 2;

  /** A coefficient is a line of some 28 bytes, and about 130 bytes of objects while it is read. */
  private static final int HEAP_PER_BYTE = 5;

  private ModelFile() {}

  /** Replaces the file whole or not at all. */
  public static void write(ModelContents model, Path file) {
    JsonObject root = new JsonObject();
    root.add("format", FORMAT);
    root.addProperty("version", model.version());
    ModelJson.addTo(root, model);
    root.add("checksum", checksum(root));
    String text = new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(root);
    try {
      AtomicFiles.write(file, out -> out.write((text + "\n").getBytes(UTF_8)));
    } catch (IOException fault) {
      throw IoFaults.unwritable(file, fault);
    }
  }

  /** Every fault is an {@link InvalidInputException} that names the file. */
  public static ModelContents read(Path file) {
    try {
      return contents(file);
    } catch (OutOfMemoryError full) {
      // The tree of a file's values is garbage by now, so the message has room.
      double bytes =
          Math.max(
              HEAP_PER_BYTE * (double) size(file), 2.0 * (double) Runtime.getRuntime().maxMemory());
      throw new InvalidInputException(Memory.shortage(bytes, "reading the model " + file), full);
    }
  }

  private static long size(Path file) {
    try {
      return Files.size(file);
    } catch (IOException fault) {
      throw IoFaults.unreadable(file, fault);
    }
  }

  private static ModelContents contents(Path file) {
    if (!(parse(file) instanceof JsonObject root && FORMAT.equals(root.get("format")))) {
      throw new InvalidInputException(file + " is not a Hessketch model; solve --model writes one");
    }
    if (root.get("version") instanceof JsonPrimitive version
        && version.isNumber()
        && version.getAsDouble() > VERSION) {
      throw new InvalidInputException(
          file
              + " is a model of version "
              + version
              + ", but this Hessketch reads up to version "
              + VERSION
              + "; use a newer one");
    }
    try {
      if (IntStream.rangeClosed(1, VERSION)
          .noneMatch(known -> new JsonPrimitive(known).equals(root.get("version")))) {
        throw new InvalidInputException("\"version\" must be from 1 to " + VERSION);
      }
      JsonElement stated = root.remove("checksum");
      ModelContents model = ModelJson.read(root);
      if (stated != null && !stated.equals(checksum(root))) {
        throw new InvalidInputException(
            "its checksum does not match; if you edited it, remove \"checksum\"");
      }
      return model;
    } catch (InvalidInputException fault) {
      throw new InvalidInputException(file + " is damaged: " + fault.getMessage(), fault);
    }
  }

  private static JsonElement parse(Path file) {
    try (JsonReader json = new JsonReader(Files.newBufferedReader(file))) {
      json.setStrictness(Strictness.STRICT);
      JsonElement root = JsonParser.parseReader(json);
      if (json.peek() != JsonToken.END_DOCUMENT) {
        throw new MalformedJsonException("text follows the model");
      }
      return root;
    } catch (JsonParseException | MalformedJsonException | CharacterCodingException fault) {
      if (fault.getCause() instanceof OutOfMemoryError full) {
        throw full;
      }
      String reason =
          Files.isDirectory(file) ? "it is a folder" : "it is not complete JSON in UTF-8";
      throw new InvalidInputException(file + " is damaged, or not a model: " + reason, fault);
    } catch (IOException fault) {
      throw IoFaults.unreadable(file, fault);
    }
  }

  /** It covers values rather than text, so that other tools may indent, sort and respell them. */
  private static JsonPrimitive checksum(JsonObject root) {
    CRC32 sum = new CRC32();
    add(root, sum);
    return new JsonPrimitive(HexFormat.of().toHexDigits((int) sum.getValue()));
  }

  private static void add(JsonElement value, CRC32 sum) {
    if (value.isJsonObject()) {
      new TreeMap<>(value.getAsJsonObject().asMap())
          .forEach(
              (key, member) -> {
                add(new JsonPrimitive(key), sum);
                add(member, sum);
              });
    } else if (value.isJsonArray()) {
      value.getAsJsonArray().forEach(element -> add(element, sum));
    } else if (value instanceof JsonPrimitive number && number.isNumber()) {
      // Adding 0 turns -0 into 0, as some writers do.
      sum.update(ByteBuffer.allocate(Double.BYTES).putDouble(number.getAsDouble() + 0.0).array());
    } else if (value.isJsonPrimitive()) {
      sum.update(value.getAsString().getBytes(UTF_8));
    }
    sum.update(0);
  }
}
