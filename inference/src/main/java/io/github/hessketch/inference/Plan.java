package io.github.hessketch.inference;

import io.github.hessketch.models.Sketch;

/** One way to get an approximate Hessian. */
sealed interface Plan {
  /** Cholesky of the Gram matrix of A. It fails if A is ill-conditioned. */
  record Gram() implements Plan {}

  /** Householder QR of A. It never fails. */
  record Qr() implements Plan {}

  /** A sketch. {@code named} tells that the user asked for it. */
  record Sketched(Sketch sketch, boolean named, boolean tryCholesky) implements Plan {}
}
