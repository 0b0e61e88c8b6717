/** Learns by one recipe, and chooses among recipes and sizes. */
@NullMarked
package io.github.hessketch.training.internal.choice;

import org.jspecify.annotations.NullMarked;
