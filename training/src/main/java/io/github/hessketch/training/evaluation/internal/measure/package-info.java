/** Running and timing solves. */
@NullMarked
package io.github.hessketch.training.evaluation.internal.measure;

import org.jspecify.annotations.NullMarked;
