/** What all readers share: the file, the settings, the choice of columns and the limits. */
@NullMarked
package io.github.hessketch.data.internal;

import org.jspecify.annotations.NullMarked;
