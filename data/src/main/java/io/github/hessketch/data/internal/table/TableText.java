package io.github.hessketch.data.internal.table;

import io.github.hessketch.data.internal.ReadSettings;
import io.github.hessketch.data.internal.text.TextFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;

/**
 * A table's text as the CSV parser needs it: skipped lines emptied, runs of spaces made into one
 * delimiter, and {@link #END} on a line after the last, where only an open quote can hide it.
 */
final class TableText extends Reader {
  static final char END = (char) 0xffff;

  private final Reader text;
  private final boolean spaces;
  private int linesToSkip;
  private boolean ended;
  private char previous = '\n';
  private char written = '\n';
  private boolean inQuotedCell;
  private boolean quoteIsOpen;
  private boolean gap;

  private TableText(Reader text, Dialect dialect) {
    this.text = text;
    spaces = dialect.delimiter() == ReadSettings.SPACES;
    linesToSkip = dialect.skipLines();
  }

  /** The buffer sees to it that {@link #read} is always asked for many characters. */
  static Reader open(TextFile file, Dialect dialect) throws IOException {
    return new BufferedReader(new TableText(file.open(), dialect));
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!ended) {
      boolean edited = spaces || linesToSkip > 0;
      // Editing works in place, and leaves room for a gap carried over from the last call.
      int read = edited ? text.read(into, offset + 1, length - 1) : text.read(into, offset, length);
      if (read < 0) {
        ended = true;
        into[offset] = '\n';
        into[offset + 1] = END;
        return 2;
      }
      int kept = edited ? edit(into, offset, read) : read;
      if (kept > 0) {
        return kept;
      }
    }
    return -1;
  }

  private int edit(char[] buffer, int offset, int count) {
    int to = offset;
    for (int from = offset + 1; from <= offset + count; from++) {
      char c = buffer[from];
      boolean lineEnd = c == '\n' || c == '\r';
      if (c > '"' && written > '"' && !gap && linesToSkip == 0) {
        // Inside a word, where nothing changes.
        buffer[to++] = c;
      } else if (linesToSkip > 0) {
        if (c == '\r' || (c == '\n' && previous != '\r')) {
          linesToSkip--;
          // A return at the very end pairs up with the line feed that may follow it.
          buffer[to++] = linesToSkip == 0 ? c : '\n';
        }
        previous = c;
      } else if (!spaces) {
        buffer[to++] = c;
      } else if ((c == ' ' || c == '\t') && !quoteIsOpen) {
        gap = true;
      } else {
        boolean lineStart = written == '\n' || written == '\r';
        if (gap && !lineEnd && !lineStart) {
          buffer[to++] = ' ';
        }
        inQuotedCell = quoteIsOpen || ((gap || lineStart) ? c == '"' : inQuotedCell);
        quoteIsOpen ^= inQuotedCell && c == '"';
        gap = false;
        written = c;
        buffer[to++] = c;
      }
    }
    return to - offset;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
