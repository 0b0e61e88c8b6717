package io.github.hessketch.linalg.internal.support;

import io.github.hessketch.linalg.InvalidInputException;
import java.io.Serializable;

/** Keeps the message about the earliest bad row, in whatever order the rows are seen. */
public final class FirstFault implements Serializable {
  private static final long serialVersionUID = 1L;

  private long row = Long.MAX_VALUE;
  private String message = "";

  /** Notes a fault in a row, counted from 0. The message counts from 1. */
  public void note(long at, String input, String place, String fault) {
    if (at < row) {
      row = at;
      message = input + ", row " + (at + 1) + place + ": " + fault;
    }
  }

  /** Keeps the earlier of the two. */
  public void merge(FirstFault other) {
    if (other.row < row) {
      row = other.row;
      message = other.message;
    }
  }

  /** Throws if a fault was noted. */
  public void throwIfAny() {
    if (row != Long.MAX_VALUE) {
      throw new InvalidInputException(message);
    }
  }
}
