/** The training problems, each factored once, and how well a sketch embeds them. */
@NullMarked
package io.github.hessketch.training.internal.corpus;

import org.jspecify.annotations.NullMarked;
