package io.github.hessketch.data.internal.layout;

import io.github.hessketch.data.internal.InputFile;
import io.github.hessketch.data.internal.Limits;
import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.TextFile;
import io.github.hessketch.linalg.InvalidInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;

/** Cuts a table's text into pieces of whole rows, which different threads can then parse. */
public final class TableText implements Closeable {
  /** A piece and its values stay in a core's cache. */
  static final int PIECE = 1 << 16;

  final InputFile source;
  final Dialect dialect;
  private final Reader reader;

  /** What has been read past the last piece, and the line on which it starts. */
  private char[] rest = new char[0];

  private long line = 1;
  private boolean ended;

  /** The first {@code length} characters of {@code text}. The last of them ends a line. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Piece(char[] text, int length, long line) {}

  public TableText(TextFile file, Dialect dialect) throws IOException {
    source = file.source();
    this.dialect = dialect;
    reader = file.open();
  }

  /** Returns the next piece, in {@code buffer} if it fits. After the last, its length is 0. */
  Piece next(char[] buffer) throws IOException {
    char[] text = buffer.length > 2 * rest.length ? buffer : new char[2 * rest.length];
    System.arraycopy(rest, 0, text, 0, rest.length);
    int filled = rest.length;
    long first = line;
    long reached = line;
    int cut = 0;
    int closed = -2;
    boolean quoted = false;
    for (int at = 0; cut == 0 && !(ended && at == filled); ) {
      if (at > Limits.LINE_CHARACTERS) {
        throw tooLong(first);
      }
      text = at == 0 ? text : Arrays.copyOf(text, 2 * text.length);
      filled = fill(text, filled);
      // It takes two more characters to tell whether a return ends a line.
      int end = ended ? filled : filled - 2;
      for (at = nextMark(text, at, end); at < end; at = nextMark(text, at + 1, end)) {
        if (text[at] == '"' && reached > dialect.skipLines()) {
          boolean opens = !quoted && (closed == at - 1 || startsCell(text, at));
          closed = quoted ? at : closed;
          quoted = opens;
        } else if (endsLine(text, at)) {
          reached++;
          cut = quoted ? cut : at + 1;
          line = quoted ? line : reached;
        }
      }
    }
    cut = ended ? filled : cut;
    rest = Arrays.copyOfRange(text, cut, filled);
    return new Piece(text, cut, first);
  }

  /** The next quote, line end or space. Apart, this loop compiles to a few instructions. */
  private static int nextMark(char[] text, int from, int to) {
    for (int at = from; at < to; at++) {
      if (text[at] <= '"') {
        return at;
      }
    }
    return to;
  }

  /** Fills all but one place, which is for a line feed that the file's last line may lack. */
  private int fill(char[] text, int from) throws IOException {
    int filled = from;
    while (!ended && filled < text.length - 1) {
      int read = reader.read(text, filled, text.length - 1 - filled);
      ended = read < 0;
      filled += Math.max(read, 0);
    }
    if (ended && filled > 0 && text[filled - 1] != '\n') {
      text[filled++] = '\n';
    }
    return filled;
  }

  /** A quote inside a cell, as in 5" pipe, is an ordinary character. */
  private boolean startsCell(char[] text, int quote) {
    int at = quote - 1;
    while (at >= 0 && dialect.pads(text[at])) {
      if (dialect.delimiter() == ReadSettings.SPACES && (text[at] == ' ' || text[at] == '\t')) {
        return true;
      }
      at--;
    }
    return at < 0 || text[at] == dialect.separator() || text[at] == '\n' || text[at] == '\r';
  }

  /** A line ends in LF, CR, CR LF, or the CR CR LF that Python's csv module writes on Windows. */
  static boolean endsLine(char[] text, int at) {
    return text[at] == '\n'
        || (text[at] == '\r' && text[text[at + 1] == '\r' ? at + 2 : at + 1] != '\n');
  }

  InvalidInputException tooLong(long start) {
    return source.error(
        start,
        "the row is longer than the limit of "
            + Limits.LINE_CHARACTERS
            + " characters, or a quote is never closed");
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
