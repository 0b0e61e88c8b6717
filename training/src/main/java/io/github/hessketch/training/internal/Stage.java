package io.github.hessketch.training.internal;

import io.github.hessketch.training.Progress;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Reports the progress of one named stage. */
public record Stage(String name, Consumer<Progress> listener) {
  public void report(int done, int total) {
    listener.accept(new Progress(name, done, total, OptionalDouble.empty()));
  }

  public void report(int done, int total, double loss) {
    listener.accept(new Progress(name, done, total, OptionalDouble.of(loss)));
  }
}
