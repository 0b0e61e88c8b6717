/** What a run records: checkpoints, metrics, provenance and notes. */
@NullMarked
package io.github.hessketch.training.internal.journal;

import org.jspecify.annotations.NullMarked;
