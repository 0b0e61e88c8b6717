/** What the evaluator and the paper's experiments share. Any release may change it. */
@NullMarked
package io.github.hessketch.training.evaluation.internal;

import org.jspecify.annotations.NullMarked;
