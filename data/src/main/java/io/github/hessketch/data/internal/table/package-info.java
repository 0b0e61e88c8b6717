/** Delimited text, and the detection of its dialect, header and columns. */
@NullMarked
package io.github.hessketch.data.internal.table;

import org.jspecify.annotations.NullMarked;
