/** The container format of the sketch file. */
@NullMarked
package io.github.hessketch.models.internal.safetensors;

import org.jspecify.annotations.NullMarked;
