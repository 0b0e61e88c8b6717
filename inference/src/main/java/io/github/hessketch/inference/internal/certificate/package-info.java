/** What decides the status of a solve. */
@NullMarked
package io.github.hessketch.inference.internal.certificate;

import org.jspecify.annotations.NullMarked;
