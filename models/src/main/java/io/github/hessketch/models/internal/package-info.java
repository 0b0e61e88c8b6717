/** How sketches are applied and stored, for Hessketch's own modules. Any release may change it. */
@NullMarked
package io.github.hessketch.models.internal;

import org.jspecify.annotations.NullMarked;
