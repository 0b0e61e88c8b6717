/** Random and learned sketches, measures of their quality, and the sketch file. */
@NullMarked
package io.github.hessketch.models;

import org.jspecify.annotations.NullMarked;
