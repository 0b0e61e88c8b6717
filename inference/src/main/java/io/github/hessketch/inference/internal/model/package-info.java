/** What a fitted model holds, and its file. */
@NullMarked
package io.github.hessketch.inference.internal.model;

import org.jspecify.annotations.NullMarked;
