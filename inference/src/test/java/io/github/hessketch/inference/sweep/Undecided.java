package io.github.hessketch.inference.sweep;

/** The oracle has no proof about a problem. The sweep counts these by their message. */
final class Undecided extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Undecided(String reason) {
    super(reason);
  }
}
