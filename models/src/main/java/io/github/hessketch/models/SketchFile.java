package io.github.hessketch.models;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.models.internal.safetensors.Safetensors;
import io.github.hessketch.models.internal.safetensors.SafetensorsHeader;
import io.github.hessketch.models.internal.safetensors.Tensor;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Maps a learned sketch to and from the tensors of the sketch file, format version 1. */
final class SketchFile {
  static final Set<String> FORMAT_KEYS =
      Set.of("format", "format_version", "sketch_rows", "heavy_buckets", Safetensors.CHECKSUM);
  static final Set<String> FORMAT_TENSORS =
      Set.of("positions", "values", "candidates", Safetensors.METADATA);

  private static final String FORMAT = "hessketch";
  private static final int VERSION = 1;

  private SketchFile() {}

  static void write(LearnedSketch sketch, Path file) {
    Map<String, String> metadata = new TreeMap<>(sketch.metadata());
    metadata.put("format", FORMAT);
    metadata.put("format_version", Integer.toString(VERSION));
    metadata.put("sketch_rows", Integer.toString(sketch.sketchRows()));
    int[][] positions = new int[sketch.rounds()][];
    double[][] values = new double[sketch.rounds()][];
    Arrays.setAll(positions, sketch::positions);
    Arrays.setAll(values, sketch::values);
    // Doubles come first, so that every tensor is aligned.
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    sketch.diagnostics().forEach((name, series) -> tensors.put(name, Tensor.of(series)));
    tensors.put("values", Tensor.of(values));
    tensors.put("positions", Tensor.of(positions));
    if (sketch.heavyBuckets() > 0) {
      metadata.put("heavy_buckets", Integer.toString(sketch.heavyBuckets()));
      tensors.put("candidates", Tensor.of(sketch.candidates()));
    }
    try {
      Safetensors.write(file, metadata, tensors);
    } catch (IOException e) {
      throw new InvalidInputException(file + ": cannot be written: " + reason(e), e);
    }
  }

  static LearnedSketch read(Path file) {
    try (FileChannel channel = FileChannel.open(file)) {
      SafetensorsHeader header = SafetensorsHeader.read(channel);
      requireKnownFormat(header.metadata());
      return assemble(header.metadata(), Safetensors.readTensors(channel, header));
    } catch (InvalidInputException e) {
      throw new InvalidInputException(file + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw new InvalidInputException(file + ": cannot be read: " + reason(e), e);
    }
  }

  private static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    return e instanceof AccessDeniedException
        ? "permission denied"
        : String.valueOf(e.getMessage());
  }

  private static void requireKnownFormat(Map<String, String> metadata) {
    if (!FORMAT.equals(metadata.get("format"))) {
      throw new InvalidInputException("a safetensors file, but not a Hessketch sketch");
    }
    int version = number(metadata, "format_version");
    if (version != VERSION) {
      throw new InvalidInputException(
          "format version "
              + version
              + " is unknown to this release, which reads version "
              + VERSION
              + "; use a newer Hessketch");
    }
  }

  private static LearnedSketch assemble(Map<String, String> metadata, Map<String, Tensor> tensors) {
    LearnedSketch sketch =
        LearnedSketch.of(
                number(metadata, "sketch_rows"),
                tensor(tensors, "positions", Tensor.INT, 2).intRows(),
                tensor(tensors, "values", Tensor.DOUBLE, 2).doubleRows())
            .withMetadata(metadata);
    if (tensors.containsKey("candidates")) {
      int[] candidates = tensor(tensors, "candidates", Tensor.INT, 1).intRows()[0];
      sketch = sketch.withCandidates(candidates, number(metadata, "heavy_buckets"));
    }
    for (Map.Entry<String, Tensor> entry : tensors.entrySet()) {
      if (entry.getValue().is(Tensor.DOUBLE, 1)) {
        sketch = sketch.withDiagnostic(entry.getKey(), entry.getValue().doubleRows()[0]);
      }
    }
    return sketch;
  }

  private static Tensor tensor(Map<String, Tensor> tensors, String name, String type, int axes) {
    Tensor tensor = tensors.get(name);
    if (tensor == null || !tensor.is(type, axes) || tensor.bytes().capacity() == 0) {
      throw new InvalidInputException(
          "a sketch needs the tensor \""
              + name
              + "\", of type "
              + type
              + " with "
              + axes
              + " axes");
    }
    return tensor;
  }

  private static int number(Map<String, String> metadata, String key) {
    String text = metadata.get(key);
    if (text == null || !text.matches("\\d{1,9}")) {
      throw new InvalidInputException(
          "the metadata's \"" + key + "\" is missing or not a whole number");
    }
    return Integer.parseInt(text);
  }
}
