/** The names of a problem's penalties and constraints, and which of them clash. */
@NullMarked
package io.github.hessketch.inference.internal.terms;

import org.jspecify.annotations.NullMarked;
