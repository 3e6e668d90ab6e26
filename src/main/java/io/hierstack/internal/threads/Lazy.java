package io.hierstack.internal.threads;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value computed on first use, once, by whichever thread asks. A failure is not remembered. */
public final class Lazy<T> implements Supplier<T> {
  private final Supplier<T> compute;
  private volatile @Nullable T value;

  public Lazy(Supplier<T> compute) {
    this.compute = compute;
  }

  @Override
  public T get() {
    T known = value;
    return known == null ? computeOnce() : known;
  }

  private synchronized T computeOnce() {
    if (value == null) {
      value = compute.get();
    }
    return value;
  }
}
