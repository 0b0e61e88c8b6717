package io.github.hessketch.training.evaluation.internal.paper;

import io.github.hessketch.models.SketchSize;
import io.github.hessketch.training.Method;
import java.util.List;
import java.util.function.Consumer;

/** What the user chose. An empty list or a zero stands for the paper's setting. */
public record ProtocolChoices(
    List<SketchSize> sizes,
    List<Method> methods,
    int trials,
    int steps,
    long seed,
    String device,
    Consumer<String> listener) {}
