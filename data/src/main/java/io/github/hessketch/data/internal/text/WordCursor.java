package io.github.hessketch.data.internal.text;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.Messages;
import io.github.hessketch.linalg.InvalidInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;

/** Splits text into lines, and lines into words between spaces, without making strings of them. */
public final class WordCursor implements Closeable {
  private final InputFile source;
  private final Reader reader;
  private final char commentMark;
  private char[] buffer = new char[1 << 16];
  private int filled;
  private int nextLine;
  private int lineEnd;
  private int start;
  private int end;
  private long line;
  private boolean afterReturn;

  /** A comment runs from {@code commentMark} to the end of its line. */
  public WordCursor(TextFile text, char commentMark) throws IOException {
    source = text.source();
    reader = text.open();
    this.commentMark = commentMark;
  }

  /** Moves to the next line, and says whether there was one. */
  public boolean nextLine() throws IOException {
    if (afterReturn && (nextLine < filled || refill()) && buffer[nextLine] == '\n') {
      nextLine++;
    }
    line++;
    int length = 0;
    do {
      int at = nextLine + length;
      while (at < filled && buffer[at] != '\n' && buffer[at] != '\r') {
        at++;
      }
      length = at - nextLine;
      if (length > Limits.LINE_CHARACTERS) {
        throw error(
            "the line is longer than the limit of " + Limits.LINE_CHARACTERS + " characters");
      }
    } while (nextLine + length == filled && refill());
    end = nextLine;
    lineEnd = nextLine + length;
    boolean ended = lineEnd < filled;
    afterReturn = ended && buffer[lineEnd] == '\r';
    nextLine = ended ? lineEnd + 1 : lineEnd;
    return ended || length > 0;
  }

  private boolean refill() throws IOException {
    if (nextLine > 0) {
      System.arraycopy(buffer, nextLine, buffer, 0, filled - nextLine);
      filled -= nextLine;
      nextLine = 0;
    } else if (filled == buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * filled);
    }
    int read = reader.read(buffer, filled, buffer.length - filled);
    filled += Math.max(read, 0);
    return read > 0;
  }

  /** Moves to the first word of the next line that has one. */
  public boolean nextFilledLine() throws IOException {
    while (nextLine()) {
      if (nextWord()) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next word of this line, and says whether there was one. */
  public boolean nextWord() {
    start = end;
    while (start < lineEnd && isSpace(buffer[start])) {
      start++;
    }
    end = start;
    while (end < lineEnd && !isSpace(buffer[end]) && buffer[end] != commentMark) {
      end++;
    }
    return end > start;
  }

  private static boolean isSpace(char c) {
    return c == ' ' || c == '\t';
  }

  /** Cuts the word before its first {@code separator}; the next word starts after that. */
  public boolean cutAt(char separator) {
    for (int at = start; at < end - 1; at++) {
      if (buffer[at] == separator) {
        buffer[at] = ' ';
        end = at;
        return true;
      }
    }
    return false;
  }

  /** What is left of the line, comments included, up to {@code most} characters. */
  public String rest(int most) {
    return new String(buffer, end, Math.min(most, restLength()));
  }

  public int restLength() {
    return lineEnd - end;
  }

  public String word() {
    return new String(buffer, start, end - start);
  }

  /** The word as a count, or -1 if it is not all digits. A huge count is capped. */
  public long count() {
    long value = 0;
    for (int at = start; at < end; at++) {
      if (buffer[at] < '0' || buffer[at] > '9') {
        return -1;
      }
      value = Math.min(10 * value + (buffer[at] - '0'), 1L << 56);
    }
    return end > start ? value : -1;
  }

  /** The word as a finite number; NaN if it marks a missing value and those are allowed. */
  public double number(boolean allowMissing) {
    double value = DecimalParser.parse(buffer, start, end, '.');
    if (Double.isFinite(value)) {
      return value;
    }
    String word = word();
    if (word.isEmpty()) {
      throw error("the line ends where a number should be");
    }
    if (!LenientNumbers.isMissing(word)) {
      throw error(Messages.quote(word) + " is not a finite number");
    }
    if (!allowMissing) {
      throw error(
          Messages.quote(word) + " is not a number; pass --missing drop to leave out such rows");
    }
    return Double.NaN;
  }

  public InvalidInputException error(String problem) {
    return source.error(line, problem);
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
