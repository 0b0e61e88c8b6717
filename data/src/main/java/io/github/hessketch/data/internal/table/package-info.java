/** Reads a table by its layout, and writes one. */
@NullMarked
package io.github.hessketch.data.internal.table;

import org.jspecify.annotations.NullMarked;
