/** What the steps of a path share: their passes, and what the earlier ones tell about the next. */
@NullMarked
package io.github.hessketch.inference.internal.path;

import org.jspecify.annotations.NullMarked;
