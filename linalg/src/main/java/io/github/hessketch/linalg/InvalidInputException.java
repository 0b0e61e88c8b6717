package io.github.hessketch.linalg;

/** Data, a file or an option that cannot be used. The message is written for the end user. */
public final class InvalidInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Takes a message that says what was found, where, and what to do. */
  public InvalidInputException(String message) {
    super(message);
  }

  /** Takes such a message, and the failure behind it. */
  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
