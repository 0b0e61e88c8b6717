/** The PyTorch engine: loading it offline, its devices, and the way to and from them. */
@NullMarked
package io.github.hessketch.training.internal.torch;

import org.jspecify.annotations.NullMarked;
