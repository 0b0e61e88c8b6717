/** Groups of options, each with its checks and its effect on the library's builders. */
@NullMarked
package io.github.hessketch.cli.internal.option;

import org.jspecify.annotations.NullMarked;
