/** Solves problems with so many columns that a dense factor of them all would not pay or fit. */
@NullMarked
package io.github.hessketch.inference.internal.wide;

import org.jspecify.annotations.NullMarked;
