package io.github.hessketch.training;

import io.github.hessketch.models.LearnedSketch;
import io.github.hessketch.training.internal.Recipe;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A learned sketch and how it came about. Its text is a summary of a few lines. */
public final class TrainingResult {
  private final LearnedSketch sketch;
  private final Recipe recipe;
  private final Optional<Validation> validation;
  private final String device;
  private final double seconds;
  private final List<String> notes;

  TrainingResult(
      LearnedSketch sketch,
      Recipe recipe,
      Optional<Validation> validation,
      String device,
      double seconds,
      List<String> notes) {
    this.sketch = sketch;
    this.recipe = recipe;
    this.validation = validation;
    this.device = device;
    this.seconds = seconds;
    this.notes = List.copyOf(notes);
  }

  TrainingResult withSketch(LearnedSketch other) {
    return new TrainingResult(other, recipe, validation, device, seconds, notes);
  }

  /** Returns the sketch, with its provenance and diagnostics, ready to use or to save. */
  public LearnedSketch sketch() {
    return sketch;
  }

  /** Returns the method that made the sketch, which is never {@link Method#AUTO}. */
  public Method method() {
    return recipe.method();
  }

  /** Returns the figures on held-out problems, unless none were held out. */
  public Optional<Validation> validation() {
    return validation;
  }

  /** Returns where it was trained: "cpu", or a name such as "gpu:0". */
  public String device() {
    return device;
  }

  /** Returns the wall time of training. */
  public double seconds() {
    return seconds;
  }

  /** Returns what the user should know, such as that the data had nothing to learn. */
  public List<String> notes() {
    return notes;
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder(sketch + "\nmethod       " + recipe);
    validation.ifPresent(
        figures ->
            text.append(
                String.format(
                    Locale.ROOT,
                    "\ncontraction  %.3g on %d validation problem%s (CountSketch: %.3g)",
                    figures.contraction(),
                    figures.problems(),
                    figures.problems() == 1 ? "" : "s",
                    figures.countSketchContraction())));
    text.append(String.format(Locale.ROOT, "\ntrained      in %.1f s on %s", seconds, device));
    notes.forEach(note -> text.append("\nnote         ").append(note));
    return text.toString();
  }
}
