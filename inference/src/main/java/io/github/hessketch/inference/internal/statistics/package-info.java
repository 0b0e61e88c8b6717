/** What a fit is judged by: deviances, standard errors, and scores on new rows. */
@NullMarked
package io.github.hessketch.inference.internal.statistics;

import org.jspecify.annotations.NullMarked;
