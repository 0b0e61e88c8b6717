package io.github.hessketch.linalg.internal;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Merges the sums of numbered parts in order, as early as it can, so that few are held at once. */
final class OrderedSum<S extends Serializable> {
  private final Pass<S> pass;
  private final Map<Integer, S> waiting = new HashMap<>();
  private int next;
  private @Nullable S total;

  OrderedSum(Pass<S> pass) {
    this.pass = pass;
  }

  synchronized void add(int part, S sum) {
    waiting.put(part, sum);
    for (S ready = waiting.remove(next); ready != null; ready = waiting.remove(++next)) {
      total = total == null ? ready : pass.merge(total, ready);
    }
  }

  synchronized S result() {
    return Objects.requireNonNull(total);
  }
}
