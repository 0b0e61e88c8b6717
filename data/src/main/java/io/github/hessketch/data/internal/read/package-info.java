/** Chooses the reader for a file, and keeps the rows of several files side by side. */
@NullMarked
package io.github.hessketch.data.internal.read;

import org.jspecify.annotations.NullMarked;
