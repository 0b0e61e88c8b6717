package io.github.hessketch.data.internal;

import io.github.hessketch.linalg.TableSchema;
import io.github.hessketch.linalg.internal.support.Threads;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has stated about how tables are written. Null stands for what is to be detected.
 *
 * @param delimiter what separates cells
 * @param decimal the decimal mark
 * @param encoding the character set of text without a byte-order mark
 * @param header whether there is a row of names
 * @param headerRows how many rows the header has, or 0 if that is not stated
 * @param ignoreIndex whether rows are paired by position whatever their labels
 * @param missingValues the markers of a missing value, in place of the usual ones
 * @param threads how many may read a table
 */
public record TextStyle(
    @Nullable Character delimiter,
    @Nullable Character decimal,
    @Nullable Charset encoding,
    @Nullable Boolean header,
    int headerRows,
    boolean ignoreIndex,
    @Nullable List<String> missingValues,
    int threads) {
  static final TextStyle DETECTED =
      new TextStyle(null, null, null, null, 0, false, null, Threads.available());

  /** This style with a fit's markers of missing values, unless it has its own. */
  TextStyle orAsIn(TableSchema schema) {
    List<String> markers =
        missingValues != null ? missingValues : schema.missingValues().orElse(null);
    return new TextStyle(
        delimiter, decimal, encoding, header, headerRows, ignoreIndex, markers, threads);
  }
}
