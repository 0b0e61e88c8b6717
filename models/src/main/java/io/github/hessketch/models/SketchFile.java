package io.github.hessketch.models;

import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.RowKeys;
import io.github.hessketch.linalg.internal.support.IoFaults;
import io.github.hessketch.models.internal.safetensors.Safetensors;
import io.github.hessketch.models.internal.safetensors.SafetensorsHeader;
import io.github.hessketch.models.internal.safetensors.Tensor;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Maps a learned sketch to and from the tensors of the sketch file. */
final class SketchFile {
  private static final String CHECKSUM = "sha256";

  /** The tensors that end the checksum's order. Any others come before them, by name. */
  private static final List<String> LAST_TENSORS = List.of("values", "positions", "candidates");

  static final Set<String> FORMAT_KEYS =
      Set.of("format", "format_version", "sketch_rows", "heavy_buckets", "kept_rows", CHECKSUM);
  static final Set<String> FORMAT_TENSORS =
      Set.of("positions", "values", "candidates", "row_keys", Safetensors.METADATA);

  private static final String FORMAT = "hessketch";
  private static final int VERSION = 1;

  /** The version of a sketch with keys, which a reader of version 1 would apply to wrong rows. */
  private static final int KEYED_VERSION = 2;

  private SketchFile() {}

  static void write(LearnedSketch sketch, Path file) {
    Map<String, String> metadata = new TreeMap<>(sketch.metadata());
    metadata.put("format", FORMAT);
    metadata.put(
        "format_version", Integer.toString(sketch.rowKeys().isPresent() ? KEYED_VERSION : VERSION));
    metadata.put("sketch_rows", Integer.toString(sketch.sketchRows()));
    sketch.keptRows().ifPresent(rows -> metadata.put("kept_rows", rows.toString()));
    int[][] positions = new int[sketch.rounds()][];
    double[][] values = new double[sketch.rounds()][];
    Arrays.setAll(positions, sketch::positions);
    Arrays.setAll(values, sketch::values);
    // Entries of eight bytes come first, so that every tensor is aligned.
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    sketch.diagnostics().forEach((name, series) -> tensors.put(name, Tensor.of(series)));
    sketch.rowKeys().ifPresent(keys -> tensors.put("row_keys", Tensor.of(keys.hashes())));
    tensors.put("values", Tensor.of(values));
    tensors.put("positions", Tensor.of(positions));
    if (sketch.heavyBuckets() > 0) {
      metadata.put("heavy_buckets", Integer.toString(sketch.heavyBuckets()));
      tensors.put("candidates", Tensor.of(sketch.candidates()));
    }
    metadata.put(CHECKSUM, checksum(inChecksumOrder(tensors)));
    try {
      Safetensors.write(file, metadata, tensors);
    } catch (IOException e) {
      throw IoFaults.unwritable(file, e);
    }
  }

  static LearnedSketch read(Path file) {
    try (FileChannel channel = FileChannel.open(file)) {
      SafetensorsHeader header = SafetensorsHeader.read(channel);
      requireKnownFormat(header.metadata());
      Map<String, Tensor> tensors = Safetensors.readTensors(channel, header);
      verify(header.metadata().get(CHECKSUM), tensors);
      return assemble(header.metadata(), tensors);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(file + ": " + e.getMessage(), e);
    } catch (IOException e) {
      throw IoFaults.unreadable(file, e);
    }
  }

  /** A sum in the file's own order is accepted too, since other writers may have taken that. */
  private static void verify(@Nullable String declared, Map<String, Tensor> tensors) {
    if (declared == null) {
      throw new InvalidInputException(
          "the metadata has no \"sha256\", so the tensors cannot be checked; write it as"
              + " docs/sketch-file.md shows");
    }
    if (!declared.equalsIgnoreCase(checksum(inChecksumOrder(tensors)))
        && !declared.equalsIgnoreCase(checksum(tensors.values()))) {
      throw new InvalidInputException(
          "checksum error: the tensors do not match their sha256, so the file is damaged; copy or"
              + " train it again");
    }
  }

  private static List<Tensor> inChecksumOrder(Map<String, Tensor> tensors) {
    return tensors.entrySet().stream()
        .sorted(
            Map.Entry.comparingByKey(
                Comparator.<String>comparingInt(LAST_TENSORS::indexOf).thenComparing(name -> name)))
        .map(Map.Entry::getValue)
        .toList();
  }

  private static String checksum(Collection<Tensor> tensors) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      tensors.forEach(tensor -> digest.update(tensor.bytes().duplicate()));
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  private static void requireKnownFormat(Map<String, String> metadata) {
    if (metadata.isEmpty()) {
      throw new InvalidInputException(
          "a safetensors file without metadata, so not a Hessketch sketch; a program that saves"
              + " one again must pass its metadata on");
    }
    if (!FORMAT.equals(metadata.get("format"))) {
      throw new InvalidInputException("a safetensors file, but not a Hessketch sketch");
    }
    int version = number(metadata, "format_version");
    if (version != VERSION && version != KEYED_VERSION) {
      throw new InvalidInputException(
          "format version "
              + version
              + " is unknown to this release, which reads versions 1 and "
              + KEYED_VERSION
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
    if (number(metadata, "format_version") == KEYED_VERSION) {
      sketch =
          sketch.withRowKeys(RowKeys.ofHashes(tensor(tensors, "row_keys", Tensor.LONG, 1).longs()));
    }
    if (tensors.containsKey("candidates")) {
      int[] candidates = tensor(tensors, "candidates", Tensor.INT, 1).intRows()[0];
      sketch = sketch.withCandidates(candidates, number(metadata, "heavy_buckets"));
    }
    String kept = metadata.getOrDefault("kept_rows", "0");
    if (!kept.equals("0")) {
      sketch = sketch.withKeptRows(SketchSize.parse(kept));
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
