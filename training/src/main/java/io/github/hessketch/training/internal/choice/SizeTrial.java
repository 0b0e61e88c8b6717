package io.github.hessketch.training.internal.choice;

import io.github.hessketch.training.Method;
import io.github.hessketch.training.internal.Recipe;
import io.github.hessketch.training.internal.TrainingOptions;
import io.github.hessketch.training.internal.corpus.Corpus;
import io.github.hessketch.training.internal.corpus.WhitenedProblem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Measures a method's start, before any descent, so that {@link SizeChoice} can size it. */
public record SizeTrial(TrainingOptions settings, SizeChoice choice, RoundLearner learner) {
  /** The kept rows that are tried, for each column: enough for a few new heavy rows, and many. */
  private static final List<Integer> KEPT_PER_COLUMN = List.of(2, 8);

  /** Returns the size of the fastest solve, or nothing if that is a direct one. */
  public Optional<SizeChoice.Size> run(Corpus training, List<WhitenedProblem> validation) {
    List<WhitenedProblem> judges = validation.isEmpty() ? training.thinned(1) : validation;
    ScoredRound start =
        starts(training, !validation.isEmpty()).stream()
            .map(method -> Recipe.of(method, settings.learning()).stoppedAt(0))
            .map(recipe -> learner.learn(recipe, training, List.of(), "choosing the size, "))
            .map(fit -> ScoredRound.on(judges, fit))
            .min(ScoredRound.BEST_FIRST)
            .orElseThrow();
    boolean cholesky = judges.stream().allMatch(WhitenedProblem::wellConditioned);
    double contraction = start.scores().contraction();
    List<SizeChoice.Size> sizes = new ArrayList<>();
    choice
        .fastest(contraction, settings.wanted().keptRows(training.columns()), cholesky)
        .ifPresent(sizes::add);
    if (mayKeepRows() && !choice.foundTheHeavyRows(contraction)) {
      for (int multiple : KEPT_PER_COLUMN) {
        int kept = multiple * training.columns();
        if (choice.mayWin(kept, cholesky)) {
          List<WhitenedProblem> keeping = judges.stream().map(one -> one.keeping(kept)).toList();
          double measured = ScoredRound.on(keeping, start.fit()).scores().contraction();
          choice.fastest(measured, kept, cholesky).ifPresent(sizes::add);
        }
      }
    }
    return sizes.stream().min(Comparator.comparingDouble(SizeChoice.Size::nanos));
  }

  private List<Method> starts(Corpus training, boolean validated) {
    Method method = settings.learning().method();
    if (method != Method.AUTO) {
      return List.of(method);
    }
    // Any rows can be clustered; only an unseen problem shows whether they stay alike.
    return validated ? AutoChoice.positions(training) : List.of(Method.PLACED);
  }

  private boolean mayKeepRows() {
    return settings.learning().method() == Method.AUTO && settings.wanted().choosesKeptRows();
  }
}
