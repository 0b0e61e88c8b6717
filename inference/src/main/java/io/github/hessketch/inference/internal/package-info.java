/** What all parts of one solve share. */
@NullMarked
package io.github.hessketch.inference.internal;

import org.jspecify.annotations.NullMarked;
