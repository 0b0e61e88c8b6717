/** Benchmarks on seeded synthetic problems. Run them with {@code benchmarks/run}. */
@NullMarked
package io.github.hessketch.benchmarks;

import org.jspecify.annotations.NullMarked;
