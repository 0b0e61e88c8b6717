/**
 * Measures whether a learned sketch pays ({@link
 * io.github.hessketch.training.evaluation.Evaluator}), reruns the paper's experiments ({@link
 * io.github.hessketch.training.evaluation.PaperExperiment}), and draws both.
 */
@NullMarked
package io.github.hessketch.training.evaluation;

import org.jspecify.annotations.NullMarked;
