package io.github.hessketch.cli.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Writes the small, sound files that {@link ParserFuzzer} starts from. Runs in the project's root.
 */
public final class FuzzSeeds {
  private static final Path FIXTURES = Path.of("data/src/test/resources/numpy");
  private static final Path MODEL =
      Path.of("inference/src/test/resources/io/github/hessketch/inference/model-version-1.json");
  private static final List<String> TABLES =
      List.of(
          "Title\n\nsite,x,y\n\"a, b\",1.5,2\nb,3,\"4,000.5\"\n# note\nTotal,4.5,4002.5\n",
          "sep=;\n;x;y\n0;1,5 €;2\n1;(1.000,25 €);NA\n",
          ",x,x\nyear,2020,2021\nsite,,\na,1.5,2\nb,2.5,\n",
          ",Unnamed: 0,x,y,note\n0,0,$1,yes,\n1,1,$2,no,\n",
          "x y\n\"1\" 1 2.5\n\"2\" 3  4\n",
          "site\tx\na\tyes\nb\tno\n",
          "400,410,420\n1,2,3\n3,1,2\n2,2,1\n",
          "x, y\n1,5, 2,5\n3, \"4\" \n",
          "0\n1.5\n\n2.5\n");

  private FuzzSeeds() {}

  /** Takes the parser's name, and the folder to fill. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createDirectories(Path.of(arguments[1]));
    int count = 0;
    for (byte[] seed : seeds(arguments[0], folder.resolve("seed-0"))) {
      // The two bytes at the end choose no options.
      Files.write(folder.resolve("seed-" + count++), Arrays.copyOf(seed, seed.length + 2));
    }
  }

  private static List<byte[]> seeds(String parser, Path scratch) throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    try (Stream<Path> fixtures = Files.list(FIXTURES)) {
      for (Path file : fixtures.filter(path -> path.toString().endsWith(parser)).toList()) {
        seeds.add(Files.readAllBytes(file));
        if (parser.equals("npz")) {
          seeds.add(unpacked(file));
        }
      }
    }
    switch (parser) {
      case "table" -> {
        TABLES.forEach(table -> seeds.add(table.getBytes(UTF_8)));
        seeds.add(TABLES.get(1).getBytes(UTF_16));
      }
      case "libsvm" -> seeds.add("1 qid:1 1:0.5 3:2 # c\n-1\n1 2:1e3\n".getBytes(UTF_8));
      case "mtx" ->
          seeds.add(
              "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n".getBytes(UTF_8));
      case "sketch" -> {
        LearnedSketch plain =
            LearnedSketch.of(3, new int[][] {{0, 2, 1, 1}}, new double[][] {{1, -1, 2, 0.5}});
        for (LearnedSketch sketch :
            List.of(
                plain.withKeptRows(SketchSize.perColumn(2)),
                plain
                    .withCandidates(new int[] {1, 3}, 1)
                    .withDiagnostic("loss", new double[] {2, 1}))) {
          sketch.save(scratch);
          seeds.add(Files.readAllBytes(scratch));
        }
      }
      case "model" -> {
        for (Path file : List.of(MODEL, MODEL.resolveSibling("model-version-2.json"))) {
          String model = Files.readString(file);
          seeds.add(model.getBytes(UTF_8));
          // The checksum is optional, and would stop every change before the deeper checks.
          seeds.add(model.replace("\"checksum\"", "\"unused\"").getBytes(UTF_8));
        }
      }
      default -> {}
    }
    return seeds;
  }

  private static byte[] unpacked(Path archive) throws IOException {
    List<String> parts = new ArrayList<>();
    try (ZipFile zip = new ZipFile(archive.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        parts.add(entry.getName());
        parts.add(new String(zip.getInputStream(entry).readAllBytes(), ISO_8859_1));
      }
    }
    return String.join(ParserFuzzer.MEMBER, parts).getBytes(ISO_8859_1);
  }
}
