/** The seeded generators of synthetic data. */
@NullMarked
package io.github.hessketch.data.internal.synthetic;

import org.jspecify.annotations.NullMarked;
