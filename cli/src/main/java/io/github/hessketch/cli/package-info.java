/**
 * The {@code hessketch} command. Each subcommand parses its options, calls the library and prints.
 */
@NullMarked
package io.github.hessketch.cli;

import org.jspecify.annotations.NullMarked;
