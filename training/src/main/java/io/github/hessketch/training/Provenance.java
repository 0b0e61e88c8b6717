package io.github.hessketch.training;

import static java.util.stream.Collectors.joining;

import com.google.gson.Gson;
import io.github.hessketch.data.Family;
import io.github.hessketch.inference.Loss;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The metadata of a sketch file. It holds no time or path, so equal runs give equal files. */
final class Provenance {
  private final Settings settings;
  private final int sketchRows;
  private final SortedMap<String, String> entries = new TreeMap<>();
  private final SortedMap<String, String> request;

  Provenance(Settings settings, Family family, int sketchRows) {
    this.settings = settings;
    this.sketchRows = sketchRows;
    put("method", settings.method());
    put("seed", settings.seed());
    put("d", family.columns());
    put("rounds", settings.rounds());
    put("loss", settings.loss().name().toLowerCase(Locale.ROOT));
    put("ridge", settings.ridge());
    put("validation_share", settings.validationShare());
    put("dtype", settings.precision());
    put("data_fingerprint", family.fingerprint());
    put("init", settings.init() == null ? null : digest(settings.init()));
    put("hessketch_version", Provenance.class.getPackage().getImplementationVersion());
    request = new TreeMap<>(entries);
    if (settings.loss() != Loss.SQUARED) {
      request.put("targets_fingerprint", targetsOf(family).fingerprint());
    }
  }

  private static Family targetsOf(Family family) {
    int outputs = family.targets(0).numCols;
    return Family.of(family.size(), family.rows(), outputs, i -> LocalMatrix.of(family.targets(i)));
  }

  /** Returns all that decides the result, which a checkpoint must match. */
  SortedMap<String, String> request() {
    SortedMap<String, String> all = new TreeMap<>(request);
    all.put("sketch_rows", Integer.toString(sketchRows));
    all.put("refit", Boolean.toString(settings.refit()));
    all.put("heavy_share", Objects.toString(settings.heavyShare(), "default"));
    all.put("optimizer", Objects.toString(settings.optimizer(), "default"));
    all.put("learning_rate", Objects.toString(settings.learningRate(), "default"));
    all.put("batch_size", Objects.toString(settings.batchSize(), "default"));
    all.put("steps", Objects.toString(settings.steps(), "default"));
    return all;
  }

  Map<String, String> entries() {
    return new TreeMap<>(entries);
  }

  void addRun(Family.Split split, String device) {
    put("training_problems", split.training().size());
    put("device", device);
    put("java_version", Runtime.version());
    if (settings.method().learnsValues()) {
      put("djl_version", Torch.djlVersion());
      put("pytorch_version", Torch.engine().getVersion());
    }
  }

  void addCandidates(Map<String, Double> contractions) {
    put("auto_candidates", new Gson().toJson(contractions));
  }

  void addRefit(boolean kept) {
    put("refitted_with_validation", kept);
  }

  void addOutcome(List<Fit> fits, @Nullable Validation figures) {
    Recipe recipe = fits.get(0).recipe();
    put("chosen_method", settings.method() == Method.AUTO ? recipe.method() : null);
    if (recipe.method().isolatesHeavyRows() && settings.init() == null) {
      put("heavy_share", recipe.heavyShare());
    }
    if (recipe.method().learnsValues()) {
      put("objective", recipe.objective());
      put("optimizer", recipe.optimizer());
      put("learning_rate", recipe.learningRate());
      put("batch_size", recipe.batchSize());
      put("steps", recipe.steps());
      put("stop_step", fits.stream().map(f -> "" + f.recipe().stopStep()).collect(joining(",")));
    }
    if (figures != null) {
      put("validation_problems", figures.problems());
      put("validation_contraction", figures.contraction());
      put("validation_loss", figures.loss());
      put("countsketch_contraction", figures.countSketchContraction());
    }
  }

  void addVerdict(boolean pays) {
    put("beats_countsketch", pays);
  }

  /** Returns the method that learns values for positions like those of this sketch. */
  static Method methodToFineTune(LearnedSketch sketch) {
    Map<String, String> metadata = sketch.metadata();
    String method = metadata.getOrDefault("chosen_method", metadata.getOrDefault("method", ""));
    return method.startsWith("placed") ? Method.PLACED_VALUES : Method.VALUES;
  }

  private static String digest(LearnedSketch sketch) {
    long hash = 0;
    for (int round = 0; round < sketch.rounds(); round++) {
      hash = Seeds.derive(hash, Arrays.hashCode(sketch.positions(round)));
      hash = Seeds.derive(hash, Arrays.hashCode(sketch.values(round)));
    }
    return Long.toHexString(hash);
  }

  private void put(String key, @Nullable Object value) {
    if (value != null) {
      entries.put(key, value.toString());
    }
  }
}
