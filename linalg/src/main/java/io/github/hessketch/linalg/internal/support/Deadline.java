package io.github.hessketch.linalg.internal.support;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A time limit on the work of one thread. {@link Threads#checkInterrupt} enforces it, so it stops
 * passes and factorisations wherever an interrupt would.
 */
public final class Deadline {
  /** Is thrown once the time is up. */
  public static final class Passed extends CancellationException {
    private static final long serialVersionUID = 1L;
  }

  /** No limit. */
  public static final Deadline NONE = new Deadline(Double.POSITIVE_INFINITY, null);

  private static final ThreadLocal<Deadline> CURRENT = ThreadLocal.withInitial(() -> NONE);

  private final double nanoseconds;
  private final @Nullable Long start;

  private Deadline(double nanoseconds, @Nullable Long start) {
    this.nanoseconds = nanoseconds;
    this.start = start;
  }

  /** Returns a limit whose clock has not started. */
  public static Deadline of(Duration limit) {
    return new Deadline(limit.getSeconds() * 1e9 + limit.getNano(), null);
  }

  /** Returns whether there is a limit. */
  public boolean limits() {
    return Double.isFinite(nanoseconds);
  }

  /** Returns this limit with its clock running. A clock that already runs goes on. */
  public Deadline started() {
    return start == null && limits() ? new Deadline(nanoseconds, System.nanoTime()) : this;
  }

  /** Does some work on this thread under the limit. */
  public <T> T enforce(Supplier<T> work) {
    Deadline outer = CURRENT.get();
    CURRENT.set(started());
    try {
      return work.get();
    } finally {
      CURRENT.set(outer);
    }
  }

  static void check() {
    Deadline own = CURRENT.get();
    if (own.start != null && (double) (System.nanoTime() - own.start) >= own.nanoseconds) {
      throw new Passed();
    }
  }
}
