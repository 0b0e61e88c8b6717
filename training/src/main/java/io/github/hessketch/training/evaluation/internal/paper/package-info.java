/** The protocol of the paper's experiments. */
@NullMarked
package io.github.hessketch.training.evaluation.internal.paper;

import org.jspecify.annotations.NullMarked;
