package io.hierstack.common;

/** Hears how long-running work advances. It may be called from several threads at once. */
@FunctionalInterface
public interface Progress {
  /** Ignores everything. */
  Progress NONE = (stage, done, total) -> {};

  /** Reports that {@code done} of the stage's {@code total} steps are finished. */
  void report(String stage, long done, long total);

  /** Reports a fact worth knowing while waiting, such as which engine was chosen. */
  default void note(String message) {}
}
