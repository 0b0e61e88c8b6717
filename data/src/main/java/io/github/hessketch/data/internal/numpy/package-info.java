/** NumPy's .npy and .npz files. */
@NullMarked
package io.github.hessketch.data.internal.numpy;

import org.jspecify.annotations.NullMarked;
