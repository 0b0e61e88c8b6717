/** Finds how a table is laid out: from what is known of it, and else from its first rows. */
@NullMarked
package io.github.hessketch.data.internal.layout;

import org.jspecify.annotations.NullMarked;
