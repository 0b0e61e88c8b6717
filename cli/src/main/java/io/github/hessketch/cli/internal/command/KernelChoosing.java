package io.github.hessketch.cli.internal.command;

import io.github.hessketch.cli.internal.option.KernelOptions;
import io.github.hessketch.cli.internal.option.ModelOptions.Term;
import io.github.hessketch.cli.internal.output.KernelOutput;
import io.github.hessketch.inference.KernelTuner;
import io.github.hessketch.inference.PenaltyTuner;
import io.github.hessketch.inference.Problem;
import io.github.hessketch.inference.internal.terms.TermKind;
import io.github.hessketch.linalg.FourierFeatures;
import io.github.hessketch.linalg.LocalMatrix;
import java.util.Optional;
import java.util.function.Function;

/** Settles the features of {@code solve --kernel-features}, by a search if anything is open. */
record KernelChoosing(KernelOptions options, LocalMatrix inputs, long seed) {
  /** Returns the features of the one width that was typed. */
  KernelOutput given() {
    int count = options.count().orElseThrow();
    return new KernelOutput(
        FourierFeatures.of(inputs, count, options.givenWidths()[0], seed), Optional.empty());
  }

  /** Chooses the width and any penalty, for a problem that has its other terms. */
  KernelOutput search(
      Optional<Term> penalty, Function<LocalMatrix, Problem> problem, PenaltyTuner.Builder split) {
    penalty.ifPresent(
        term -> split.penalties(term.values().stream().mapToDouble(value -> value).toArray()));
    KernelTuner tuner =
        KernelTuner.builder(options.count().orElseThrow())
            .widths(options.givenWidths())
            .tuner(split.build())
            .build();
    KernelTuner.Result result =
        penalty.isEmpty()
            ? tuner.chooseWidth(inputs, problem)
            : penalty.get().kind() == TermKind.RIDGE
                ? tuner.chooseRidge(inputs, problem)
                : tuner.chooseL1Penalty(inputs, problem);
    return new KernelOutput(result.features(), Optional.of(result));
  }
}
