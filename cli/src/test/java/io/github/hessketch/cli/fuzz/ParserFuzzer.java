package io.github.hessketch.cli.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.hessketch.data.Family;
import io.github.hessketch.data.MatrixFiles;
import io.github.hessketch.data.PredictionData;
import io.github.hessketch.data.ReadOptions;
import io.github.hessketch.data.RegressionData;
import io.github.hessketch.inference.FittedModel;
import io.github.hessketch.linalg.InvalidInputException;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.linalg.UnknownLevels;
import io.github.hessketch.models.LearnedSketch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * What {@code .ci/fuzz} has Jazzer call. An input is a file and then two bytes that choose the
 * options. Anything but a result or an {@link InvalidInputException} is a fault.
 */
public final class ParserFuzzer {
  /** Parts the names and contents of an archive's members, which are packed only here. */
  static final String MEMBER = "<member>";

  private static final Pattern CHECKSUM = Pattern.compile("(?<=\"sha256\":\")\\w{64}");
  private static String parser = "table";
  private static Path file = Path.of("input");

  private ParserFuzzer() {}

  /** Takes the parser's name, and the file to write each input to. */
  public static void fuzzerInitialize(String[] arguments) {
    parser = arguments[0];
    file = Path.of(arguments[1]);
  }

  /** Reads one input. */
  public static void fuzzerTestOneInput(byte[] input) throws IOException, NoSuchAlgorithmException {
    if (input.length < 2) {
      return;
    }
    byte[] bytes = Arrays.copyOf(input, input.length - 2);
    BitSet choices = BitSet.valueOf(Arrays.copyOfRange(input, bytes.length, input.length));
    Files.write(
        file,
        parser.equals("npz") ? packed(bytes) : parser.equals("sketch") ? sealed(bytes) : bytes);
    try {
      switch (parser) {
        case "sketch" -> use(LearnedSketch.load(file));
        case "model" -> use(FittedModel.load(file));
        default -> use(matrix(choices));
      }
    } catch (InvalidInputException expected) {
      // The right answer to a damaged file.
    }
  }

  private static LocalMatrix matrix(BitSet choices) throws IOException {
    ReadOptions.Builder options =
        ReadOptions.builder().dropMissing(choices.get(0)).transpose(choices.get(1));
    List<Runnable> settings =
        List.of(
            () -> options.target("2"),
            () -> options.columns("x,3-"),
            () -> options.header(choices.get(15)),
            () -> options.headerRows(2),
            () -> options.decimal(choices.get(15) ? ',' : '.'),
            () -> options.delimiter(choices.get(15) ? ',' : ' '),
            () -> options.skipLines(1),
            () -> options.zeroBased(true));
    IntStream.range(0, settings.size())
        .filter(k -> choices.get(2 + k))
        .forEach(k -> settings.get(k).run());
    if (choices.get(14)) {
      options.missingValues(List.of("1", "a"));
    }
    if (choices.get(10) && choices.get(12)) {
      return fitThenPredict(options, choices);
    } else if (choices.get(10)) {
      return RegressionData.builder(file)
          .options(options.target("2").build())
          .categorical("1", choices.get(15))
          .twoLabels()
          .build()
          .a();
    } else if (choices.get(11)) {
      return RegressionData.builder(file)
          .options(options.build())
          .targets(file)
          .twoLabels()
          .build()
          .a();
    } else if (choices.get(12)) {
      return PredictionData.builder(file, 2)
          .names(List.of("site=b", "x"), Map.of("site", List.of("a", "b")))
          .options(options.build())
          .build()
          .a();
    } else if (choices.get(13)) {
      return Family.read(file, options.build()).matrix(0);
    }
    return MatrixFiles.read(file, options.build()).matrix();
  }

  /** The first half of the file is the fit's, and all of it or the second half is new. */
  private static LocalMatrix fitThenPredict(ReadOptions.Builder options, BitSet choices)
      throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
    RegressionData.Builder fit = RegressionData.builder(file).options(options.target("2").build());
    RegressionData fitted =
        (choices.get(11) ? fit.weightsColumn("3") : fit.categorical("1", choices.get(15))).build();
    Files.write(
        file, Arrays.copyOfRange(bytes, choices.get(13) ? bytes.length / 2 : 0, bytes.length));
    PredictionData.Builder rows =
        PredictionData.builder(file, fitted.a().columns())
            .names(fitted.columnNames(), fitted.levels())
            .schema(fitted.schema())
            .options(ReadOptions.builder().dropMissing(choices.get(0)).build());
    return (choices.get(15) ? rows.targetColumns(fitted.targetNames()) : rows).build().a();
  }

  private static void use(LocalMatrix matrix) {
    matrix.copyRow(matrix.rowCount() - 1, new double[matrix.columns()]);
  }

  private static void use(LearnedSketch sketch) {
    sketch.embedding(sketch.inputRows(), 1, sketch.rounds() - 1);
  }

  private static void use(FittedModel model) throws IOException {
    int columns = model.inputColumns();
    model.predictAll(LocalMatrix.of(new double[1][columns]), new double[1]);
    PredictionData.Builder rows =
        PredictionData.builder(file, columns).names(model.columnNames(), model.levels());
    model.schema().ifPresent(rows::schema);
    Files.writeString(file, columns % 2 == 0 ? "zone,rate,site,x,years\n7,5%,a,1,2\n" : "7,5,1\n");
    try {
      rows.build();
    } finally {
      model.predictAll(
          Map.of("zone", 7, "rate", "5%", "site", "a", "x", 1, "years", 2), UnknownLevels.BASE);
    }
  }

  /** An archive's checksums would stop every change before it reached the sparse formats. */
  private static byte[] packed(byte[] bytes) throws IOException {
    String[] parts = new String(bytes, ISO_8859_1).split(MEMBER, -1);
    if (parts.length < 2) {
      return bytes;
    }
    Map<String, String> members = new LinkedHashMap<>();
    for (int k = 0; k + 1 < parts.length; k += 2) {
      members.put(parts[k], parts[k + 1]);
    }
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(archive)) {
      for (Map.Entry<String, String> member : members.entrySet()) {
        zip.putNextEntry(new ZipEntry(member.getKey()));
        zip.write(member.getValue().getBytes(ISO_8859_1));
      }
    }
    return archive.toByteArray();
  }

  /** Mends a sketch file's header length and checksum, for the same reason. */
  private static byte[] sealed(byte[] bytes) throws NoSuchAlgorithmException {
    String text = new String(bytes, ISO_8859_1);
    int end = text.indexOf("]}}", 8) + 3;
    if (end < 8 || bytes[7] != 0) {
      return bytes;
    }
    while (end < bytes.length && bytes[end] == ' ') {
      end++;
    }
    byte[] sum =
        MessageDigest.getInstance("SHA-256").digest(Arrays.copyOfRange(bytes, end, bytes.length));
    byte[] sealed =
        CHECKSUM.matcher(text).replaceFirst(HexFormat.of().formatHex(sum)).getBytes(ISO_8859_1);
    sealed[0] = (byte) (end - 8);
    sealed[1] = (byte) ((end - 8) >> 8);
    return sealed;
  }
}
