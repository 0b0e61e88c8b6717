package io.github.hessketch.data.internal;

import java.lang.ref.WeakReference;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Lets a problem's matrix and targets come from one load, without keeping it from the collector.
 */
public final class LastLoaded<T> implements IntFunction<T> {
  private record Entry<T>(int index, WeakReference<T> value) {}

  private final IntFunction<T> loader;
  private volatile @Nullable Entry<T> last;

  public LastLoaded(IntFunction<T> loader) {
    this.loader = loader;
  }

  @Override
  public T apply(int index) {
    Entry<T> entry = last;
    T value = entry != null && entry.index() == index ? entry.value().get() : null;
    if (value == null) {
      value = loader.apply(index);
      last = new Entry<>(index, new WeakReference<>(value));
    }
    return value;
  }
}
