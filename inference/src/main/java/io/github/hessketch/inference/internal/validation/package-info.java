/** Cross-validation: the folds, the path of penalties and the held-out losses. */
@NullMarked
package io.github.hessketch.inference.internal.validation;

import org.jspecify.annotations.NullMarked;
