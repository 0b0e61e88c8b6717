/** What all commands share: their base class, exit codes and the wording of faults. */
@NullMarked
package io.github.hessketch.cli.internal;

import org.jspecify.annotations.NullMarked;
