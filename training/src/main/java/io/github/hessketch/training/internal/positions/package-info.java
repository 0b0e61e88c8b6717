/** Learns p: the bucket of each row. */
@NullMarked
package io.github.hessketch.training.internal.positions;

import org.jspecify.annotations.NullMarked;
