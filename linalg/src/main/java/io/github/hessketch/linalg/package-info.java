/** Tall matrices: dense, sparse, or read from elsewhere a few rows at a time. */
@NullMarked
package io.github.hessketch.linalg;

import org.jspecify.annotations.NullMarked;
