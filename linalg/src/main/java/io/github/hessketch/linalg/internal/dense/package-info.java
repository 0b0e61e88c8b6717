/** Factorisations of matrices whose size does not depend on n, by EJML or OpenBLAS. */
@NullMarked
package io.github.hessketch.linalg.internal.dense;

import org.jspecify.annotations.NullMarked;
