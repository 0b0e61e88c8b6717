package io.github.hessketch.training.internal.journal;

import com.google.gson.JsonObject;
import io.github.hessketch.training.internal.DescentState;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.corpus.SketchScores;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * A run's checkpoint and metrics, either of which may be off.
 *
 * <p>A run is a fixed sequence of descents with cheap, repeatable work between them. So a resumed
 * run starts from the top, and each descent takes on its saved state as it begins. Under a time
 * limit the sequence may differ, and a descent that does not find its own state starts afresh.
 */
public final class Journal implements AutoCloseable {
  private static final Duration LONGEST_UNSAVED = Duration.ofSeconds(30);

  private final @Nullable Checkpoint checkpoint;
  private final @Nullable MetricsFile metrics;
  private final int checkpointEvery;
  private final long startNanos;
  private long savedNanos = System.nanoTime();
  private int descents;

  public Journal(
      TrainingOptions settings, SortedMap<String, String> request, Notes notes, long startNanos) {
    this.startNanos = startNanos;
    checkpointEvery = settings.recording().checkpointEvery();
    Path file = settings.recording().checkpoint();
    boolean resume = settings.recording().resume();
    checkpoint = file == null ? null : Checkpoint.open(file, request, resume);
    if (file != null && Files.exists(file)) {
      notes.say(
          resume
              ? "resuming from " + file
              : "without --resume, the checkpoint " + file + " will be replaced");
    } else if (file != null && resume) {
      notes.add("there was no checkpoint " + file + ", so the run started from the beginning");
    }
    if (checkpoint != null && checkpoint.plannedOtherwise()) {
      notes.add(
          "the checkpoint is from a release that planned this run otherwise, so it started from the beginning");
    }
    long kept = checkpoint == null ? 0 : checkpoint.metricsLength();
    metrics =
        settings.recording().metrics() == null
            ? null
            : new MetricsFile(settings.recording().metrics(), kept);
  }

  public void begin(DescentState descent) {
    if (checkpoint != null) {
      checkpoint.restore(descents, descent);
    }
    descents++;
  }

  /** Writes a step's line of metrics. */
  void log(
      DescentState descent, int step, int round, String stage, @Nullable SketchScores validation) {
    if (metrics != null) {
      JsonObject line = line("step");
      line.addProperty("round", round + 1);
      line.addProperty("stage", stage);
      line.addProperty("step", step);
      line.addProperty("loss", finite(descent.loss(step)));
      line.addProperty("learning_rate", descent.rateAt(step));
      line.addProperty("skipped_steps", descent.skipped(step));
      if (validation != null) {
        line.addProperty("validation_contraction", validation.contraction());
        line.addProperty("validation_loss", finite(validation.loss()));
      }
      metrics.append(line);
    }
  }

  boolean checkpointDue(int step) {
    return checkpoint != null
        && (step % checkpointEvery == 0
            || System.nanoTime() - savedNanos > LONGEST_UNSAVED.toNanos());
  }

  void saveIfDue(DescentState descent) {
    if (checkpoint != null && (descent.finished() || checkpointDue(descent.step))) {
      checkpoint.save(descents - 1, descent, metrics == null ? 0 : metrics.length());
      savedNanos = System.nanoTime();
    }
  }

  public void finish(Map<String, String> provenance) {
    if (metrics != null) {
      JsonObject entries = new JsonObject();
      provenance.forEach(entries::addProperty);
      JsonObject line = line("done");
      line.add("metadata", entries);
      metrics.append(line);
    }
  }

  private JsonObject line(String event) {
    JsonObject line = new JsonObject();
    line.addProperty("event", event);
    line.addProperty("seconds", Math.round((System.nanoTime() - startNanos) / 1e6) / 1e3);
    return line;
  }

  /** JSON has no NaN. */
  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  @Override
  public void close() {
    if (metrics != null) {
      metrics.close();
    }
  }
}
