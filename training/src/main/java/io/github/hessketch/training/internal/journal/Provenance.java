package io.github.hessketch.training.internal.journal;

import static java.util.stream.Collectors.joining;

import com.google.gson.Gson;
import io.github.hessketch.data.Family;
import io.github.hessketch.inference.RowLoss;
import io.github.hessketch.inference.internal.loss.LossKind;
import io.github.hessketch.linalg.LocalMatrix;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.Method;
import io.github.hessketch.training.Precision;
import io.github.hessketch.training.Validation;
import io.github.hessketch.training.internal.LearnedRound;
import io.github.hessketch.training.internal.Methods;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.Seeds;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.torch.Devices;
import io.github.hessketch.training.internal.torch.Torch;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The metadata of a sketch file. It holds no time or path, so equal runs give equal files. */
public final class Provenance {
  private final TrainingOptions settings;

  private final SortedMap<String, String> entries = new TreeMap<>();
  private final SortedMap<String, String> request;

  public Provenance(TrainingOptions settings, Family family) {
    this.settings = settings;
    put("method", settings.learning().method());
    put("seed", settings.seed());
    put("d", family.columns());
    put("rounds", settings.wanted().rounds());
    RowLoss loss = settings.hessians().loss();
    put("loss", LossKind.wordOf(loss));
    LossKind.parametersOf(loss).forEach(this::put);
    put("ridge", settings.hessians().ridge());
    put("validation_share", settings.holdOut().share());

    put("data_fingerprint", family.fingerprint());
    put("init", settings.wanted().init() == null ? null : digest(settings.wanted().init()));
    put("hessketch_version", Provenance.class.getPackage().getImplementationVersion());
    request = new TreeMap<>(entries);
    if (!settings.hessians().quadratic()) {
      request.put("targets_fingerprint", targetsOf(family).fingerprint());
    }
  }

  private static Family targetsOf(Family family) {
    int outputs = family.targets(0).numCols;
    return Family.of(family.size(), family.rows(), outputs, i -> LocalMatrix.of(family.targets(i)));
  }

  /** Returns all that decides the result, which a checkpoint must match. */
  public SortedMap<String, String> request() {
    SortedMap<String, String> all = new TreeMap<>(request);
    all.put("sketch_rows", Objects.toString(settings.wanted().sketchRows(), "default"));
    String unset = settings.wanted().choosesKeptRows() ? "default" : "none";
    all.put("kept_rows", Objects.toString(settings.wanted().keptRows(), unset));
    all.put("refit", Boolean.toString(settings.holdOut().refit()));
    all.put("heavy_share", Objects.toString(settings.learning().heavyShare(), "default"));
    all.put("optimizer", Objects.toString(settings.learning().optimizer(), "default"));
    all.put("learning_rate", Objects.toString(settings.learning().learningRate(), "default"));
    all.put("batch_size", Objects.toString(settings.learning().batchSize(), "default"));
    all.put("steps", Objects.toString(settings.learning().steps(), "default"));
    all.put("dtype", Objects.toString(settings.hardware().precision(), "default"));
    if (settings.learning().objective() != null) {
      all.put("objective", settings.learning().objective().getName());
    }
    return all;
  }

  public Map<String, String> entries() {
    return new TreeMap<>(entries);
  }

  public void addRun(Family.Split split, Optional<String> engineDevice, Precision precision) {
    put("dtype", precision);
    put("training_problems", split.training().size());
    put("device", engineDevice.orElse(Devices.CPU));
    put("java_version", Runtime.version());
    if (engineDevice.isPresent()) {
      entries.putAll(Torch.versions());
    }
  }

  public void addCandidates(Map<String, Double> contractions) {
    put("auto_candidates", new Gson().toJson(contractions));
  }

  public void addRefit(boolean kept) {
    put("refitted_with_validation", kept);
  }

  public void addOutcome(List<LearnedRound> fits, @Nullable Validation figures) {
    Recipe recipe = fits.get(0).recipe();
    put("chosen_method", settings.learning().method() == Method.AUTO ? recipe.method() : null);
    if (recipe.positions().isolateHeavyRows() && settings.wanted().init() == null) {
      put("heavy_share", recipe.heavyShare());
    }
    if (Methods.learnsValues(recipe.method())) {
      fits.get(0).descent().ifPresent(descent -> put("objective", descent.objective));
      put("optimizer", recipe.optimizer());
      put("shared_values", false); // released files have this key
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

  public void addVerdict(boolean pays) {
    put("beats_countsketch", pays);
  }

  /** Returns the method that learns values for positions like those of this sketch. */
  public static Method methodToFineTune(LearnedSketch sketch) {
    Map<String, String> metadata = sketch.metadata();
    String method = metadata.getOrDefault("chosen_method", metadata.getOrDefault("method", ""));
    if (method.startsWith("clustered")) {
      return Method.CLUSTERED_VALUES;
    }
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
