package io.github.hessketch.cli.internal.command;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.github.hessketch.cli.internal.ExitCode;
import io.github.hessketch.cli.internal.InputFiles;
import io.github.hessketch.cli.internal.Subcommand;
import io.github.hessketch.cli.internal.Text;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.evaluation.internal.report.Json;
import io.github.hessketch.training.evaluation.internal.report.NumberText;
import io.github.hessketch.training.evaluation.internal.report.TextTable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code hessketch inspect}. */
@Command(
    name = "inspect",
    description = "Check a sketch file, and show its shape and how it was trained.",
    footer = {
      "  hessketch inspect load.safetensors",
      "  hessketch inspect load.safetensors --json"
    })
final class InspectCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "A sketch file.")
  private @Nullable Path file;

  @Option(names = "--json", description = "Print one JSON object, and nothing else, on stdout.")
  private boolean json;

  @Override
  protected int run() {
    LearnedSketch sketch = InputFiles.load(Objects.requireNonNull(file), LearnedSketch::load);
    if (json) {
      out().println(Json.format(json(sketch)));
    } else {
      out().print(table(sketch));
    }
    return ExitCode.SUCCESS;
  }

  private static TextTable table(LearnedSketch sketch) {
    TextTable table = new TextTable("checksum", "matches");
    table.add("input rows", String.valueOf(sketch.inputRows()));
    table.add("rows known by", sketch.rowKeys().isPresent() ? "key" : "place");
    table.add("sketch rows", String.valueOf(sketch.sketchRows()));
    table.add("kept rows", keptRows(sketch));
    table.add("rounds", String.valueOf(sketch.rounds()));
    table.add("rows alone in a bucket", String.valueOf(rowsAlone(sketch)));
    if (sketch.heavyBuckets() > 0) {
      table.add("candidate rows", String.valueOf(sketch.candidates().length));
      table.add("heavy buckets", String.valueOf(sketch.heavyBuckets()));
    }
    DoubleSummaryStatistics sizes =
        Arrays.stream(sketch.values(0)).map(Math::abs).summaryStatistics();
    table.add(
        "absolute values",
        NumberText.brief(sizes.getMin()) + " to " + NumberText.brief(sizes.getMax()));
    for (Map.Entry<String, String> entry : sketch.metadata().entrySet()) {
      table.add(Text.printable(entry.getKey()), Text.printable(entry.getValue()));
    }
    return table;
  }

  private static JsonObject json(LearnedSketch sketch) {
    JsonObject root = new JsonObject();
    root.addProperty("input_rows", sketch.inputRows());
    root.addProperty("row_keys", sketch.rowKeys().isPresent());
    root.addProperty("sketch_rows", sketch.sketchRows());
    String kept = keptRows(sketch);
    root.add(
        "kept_rows",
        kept.endsWith("d") ? new JsonPrimitive(kept) : new JsonPrimitive(Integer.parseInt(kept)));
    root.addProperty("rounds", sketch.rounds());
    root.addProperty("rows_alone", rowsAlone(sketch));
    root.addProperty("candidate_rows", sketch.candidates().length);
    root.addProperty("heavy_buckets", sketch.heavyBuckets());
    root.add("diagnostics", Json.strings(sketch.diagnostics().keySet()));
    JsonObject metadata = new JsonObject();
    sketch.metadata().forEach(metadata::addProperty);
    root.add("metadata", metadata);
    return root;
  }

  /** A count, or a multiple of the columns. */
  private static String keptRows(LearnedSketch sketch) {
    return sketch.keptRows().map(SketchSize::toString).orElse("0");
  }

  /** In the first round. Such rows pass through the sketch exactly. */
  private static long rowsAlone(LearnedSketch sketch) {
    int[] load = new int[sketch.sketchRows()];
    for (int bucket : sketch.positions(0)) {
      load[bucket]++;
    }
    return Arrays.stream(load).filter(rows -> rows == 1).count();
  }
}
