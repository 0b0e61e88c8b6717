/** The loops. They take steps, and leave the status to the certificate. */
@NullMarked
package io.github.hessketch.inference.internal.iteration;

import org.jspecify.annotations.NullMarked;
