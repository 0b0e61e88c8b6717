/** The values that all stages of training share. */
@NullMarked
package io.github.hessketch.training.internal;

import org.jspecify.annotations.NullMarked;
