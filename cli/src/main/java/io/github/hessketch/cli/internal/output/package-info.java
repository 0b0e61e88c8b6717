/** Prints results and progress, for people and as JSON. */
@NullMarked
package io.github.hessketch.cli.internal.output;

import org.jspecify.annotations.NullMarked;
