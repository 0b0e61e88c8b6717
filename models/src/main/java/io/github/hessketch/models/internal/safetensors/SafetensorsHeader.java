package io.github.hessketch.models.internal.safetensors;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import io.github.hessketch.linalg.InvalidInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The start of a safetensors file: an eight-byte length, then JSON that places each tensor. */
public record SafetensorsHeader(Map<String, String> metadata, List<Entry> entries) {
  private static final int LONGEST = 1 << 20;

  /** A tensor's type, shape, and range of the bytes after the header. */
  public record Entry(String name, String type, List<Integer> shape, long start, long end) {}

  /**
   * Reads from the start of a file, and leaves it at the first tensor. Entries come in file order.
   */
  public static SafetensorsHeader read(FileChannel file) throws IOException {
    long length = file.size() < 10 ? -1 : Safetensors.readFully(file, 8).getLong();
    if (length < 2 || length > LONGEST) {
      throw new InvalidInputException(
          "not a sketch file: it does not start with a safetensors header of at most 1 MB");
    }
    if (length > file.size() - 8) {
      throw new InvalidInputException("the file is truncated: it ends inside its header");
    }
    String json = new String(Safetensors.readFully(file, length).array(), StandardCharsets.UTF_8);
    try {
      return parse(json);
    } catch (IOException | IllegalStateException | NumberFormatException e) {
      throw new InvalidInputException("the file is damaged: its header cannot be parsed", e);
    }
  }

  private static SafetensorsHeader parse(String json) throws IOException {
    JsonReader reader = new JsonReader(new StringReader(json));
    reader.setStrictness(Strictness.STRICT);
    Map<String, String> metadata = new TreeMap<>();
    List<Entry> entries = new ArrayList<>();
    for (reader.beginObject(); reader.hasNext(); ) {
      String name = reader.nextName();
      if (name.equals(Safetensors.METADATA)) {
        for (reader.beginObject(); reader.hasNext(); ) {
          metadata.put(reader.nextName(), reader.nextString());
        }
      } else {
        entries.add(entry(name, reader));
      }
      reader.endObject();
    }
    reader.endObject();
    entries.sort(Comparator.comparingLong(Entry::start).thenComparingLong(Entry::end));
    return new SafetensorsHeader(metadata, entries);
  }

  private static Entry entry(String name, JsonReader reader) throws IOException {
    String type = "";
    List<Integer> shape = new ArrayList<>();
    long start = -1;
    long end = -1;
    for (reader.beginObject(); reader.hasNext(); ) {
      switch (reader.nextName()) {
        case "dtype" -> type = reader.nextString();
        case "shape" -> {
          for (reader.beginArray(); reader.hasNext(); ) {
            shape.add(reader.nextInt());
          }
          reader.endArray();
        }
        case "data_offsets" -> {
          reader.beginArray();
          start = reader.nextLong();
          end = reader.nextLong();
          reader.endArray();
        }
        default -> reader.skipValue();
      }
    }
    return new Entry(name, type, shape, start, end);
  }

  /** Writes the header, padded so that the tensors start at a multiple of eight. */
  void write(OutputStream out) throws IOException {
    StringWriter text = new StringWriter();
    JsonWriter json = new JsonWriter(text);
    json.beginObject().name(Safetensors.METADATA).beginObject();
    for (Map.Entry<String, String> entry : metadata.entrySet()) {
      json.name(entry.getKey()).value(entry.getValue());
    }
    json.endObject();
    for (Entry entry : entries) {
      json.name(entry.name)
          .beginObject()
          .name("dtype")
          .value(entry.type)
          .name("shape")
          .beginArray();
      for (int length : entry.shape) {
        json.value(length);
      }
      json.endArray().name("data_offsets").beginArray().value(entry.start).value(entry.end);
      json.endArray().endObject();
    }
    json.endObject().close();
    byte[] bytes = text.toString().getBytes(StandardCharsets.UTF_8);
    int padding = -bytes.length & 7;
    if (bytes.length + padding > LONGEST) {
      throw new InvalidInputException("the metadata is past the limit of 1 MB");
    }
    out.write(Tensor.allocate(8).putLong(bytes.length + (long) padding).array());
    out.write(bytes);
    out.write(" ".repeat(padding).getBytes(StandardCharsets.UTF_8));
  }
}
