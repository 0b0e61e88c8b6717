/** Where a family's problems come from: arrays, folders and panels. */
@NullMarked
package io.github.hessketch.data.internal.family;

import org.jspecify.annotations.NullMarked;
