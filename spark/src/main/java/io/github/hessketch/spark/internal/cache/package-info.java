/** The blocks of rows that the executors cache, and the passes over them. */
@NullMarked
package io.github.hessketch.spark.internal.cache;

import org.jspecify.annotations.NullMarked;
