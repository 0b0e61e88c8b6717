/** From bytes to characters, and from characters to numbers. */
@NullMarked
package io.github.hessketch.data.internal.text;

import org.jspecify.annotations.NullMarked;
