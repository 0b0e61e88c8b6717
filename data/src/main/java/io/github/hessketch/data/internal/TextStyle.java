package io.github.hessketch.data.internal;

import java.nio.charset.Charset;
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
 */
public record TextStyle(
    @Nullable Character delimiter,
    @Nullable Character decimal,
    @Nullable Charset encoding,
    @Nullable Boolean header,
    int headerRows,
    boolean ignoreIndex) {
  static final TextStyle DETECTED = new TextStyle(null, null, null, null, 0, false);
}
