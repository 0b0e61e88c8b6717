/** The benchmarks on real data, each beside its peer. */
@NullMarked
package io.github.hessketch.benchmarks.real;

import org.jspecify.annotations.NullMarked;
