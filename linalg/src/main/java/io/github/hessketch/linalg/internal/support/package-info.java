/** Threads, memory and files. */
@NullMarked
package io.github.hessketch.linalg.internal.support;

import org.jspecify.annotations.NullMarked;
