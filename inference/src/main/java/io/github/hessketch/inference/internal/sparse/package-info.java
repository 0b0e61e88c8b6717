/** Solves problems with thousands of active sparse columns, without a dense factor of them. */
@NullMarked
package io.github.hessketch.inference.internal.sparse;

import org.jspecify.annotations.NullMarked;
