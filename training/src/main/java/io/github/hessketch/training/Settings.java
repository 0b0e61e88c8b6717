package io.github.hessketch.training;

import io.github.hessketch.inference.Loss;
import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.models.SketchSize;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What was given to {@link SketchTrainer.Builder}. Null stands for a choice that is left to us. */
record Settings(
    Method method,
    SketchSize sketchRows,
    int rounds,
    @Nullable Double heavyShare,
    @Nullable Optimizer optimizer,
    @Nullable Double learningRate,
    @Nullable Integer batchSize,
    @Nullable Integer steps,
    long seed,
    double validationShare,
    boolean refit,
    Loss loss,
    double ridge,
    @Nullable LearnedSketch init,
    String device,
    Precision precision,
    @Nullable Path checkpoint,
    int checkpointEvery,
    boolean resume,
    @Nullable Path metrics,
    Consumer<Progress> listener) {}
