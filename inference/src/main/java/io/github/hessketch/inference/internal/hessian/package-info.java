/** Algorithm 3: the system A'Az = y. */
@NullMarked
package io.github.hessketch.inference.internal.hessian;

import org.jspecify.annotations.NullMarked;
