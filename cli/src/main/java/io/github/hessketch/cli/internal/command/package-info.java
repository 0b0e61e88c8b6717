/** One class for each command. */
@NullMarked
package io.github.hessketch.cli.internal.command;

import org.jspecify.annotations.NullMarked;
