/** Text, JSON, pages and charts. */
@NullMarked
package io.github.hessketch.training.evaluation.internal.report;

import org.jspecify.annotations.NullMarked;
