/** Maps from a row of A to a bucket and a value. */
@NullMarked
package io.github.hessketch.models.internal.hashing;

import org.jspecify.annotations.NullMarked;
