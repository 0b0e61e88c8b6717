package io.github.hessketch.training.internal;

/** The time that a part of a run may take. Without a time limit it is endless. */
public final class Allowance {
  public static final Allowance ENDLESS = new Allowance(Double.POSITIVE_INFINITY);

  private final long startNanos = System.nanoTime();
  private final double seconds;

  /** Starts the clock. */
  public Allowance(double seconds) {
    this.seconds = seconds;
  }

  /** Starts an allowance of this share of the time that is left. */
  public Allowance share(double share) {
    return new Allowance(share * secondsLeft());
  }

  public double secondsLeft() {
    return seconds * (1 - spent());
  }

  /** Returns the share that is used up, from 0 to 1. It stays 0 in an endless allowance. */
  public double spent() {
    return seconds > 0 ? Math.min(1, (System.nanoTime() - startNanos) / 1e9 / seconds) : 1;
  }

  public boolean over() {
    return spent() == 1;
  }
}
