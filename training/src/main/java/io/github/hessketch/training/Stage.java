package io.github.hessketch.training;

import java.util.OptionalDouble;
import java.util.function.Consumer;

/** Reports the progress of one named stage. */
record Stage(String name, Consumer<Progress> listener) {
  void report(int done, int total) {
    listener.accept(new Progress(name, done, total, OptionalDouble.empty()));
  }

  void report(int done, int total, double loss) {
    listener.accept(new Progress(name, done, total, OptionalDouble.of(loss)));
  }
}
