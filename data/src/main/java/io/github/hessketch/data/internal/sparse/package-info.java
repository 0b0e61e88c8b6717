/** The text formats for sparse matrices: LIBSVM and Matrix Market. */
@NullMarked
package io.github.hessketch.data.internal.sparse;

import org.jspecify.annotations.NullMarked;
