/** Factorisations of matrices whose size does not depend on n, in Java or by OpenBLAS. */
@NullMarked
package io.github.hessketch.linalg.internal.dense;

import org.jspecify.annotations.NullMarked;
