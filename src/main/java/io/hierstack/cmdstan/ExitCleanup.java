package io.hierstack.cmdstan;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CancellationException;

/** Runs what is still registered when the JVM exits, the latest first. */
final class ExitCleanup {
  private static final Deque<Runnable> PENDING = new ArrayDeque<>();
  private static boolean hooked;
  private static boolean exiting;

  private ExitCleanup() {}

  /** Refuses once the JVM is exiting, since nothing would clean up afterwards. */
  static synchronized void add(Runnable action) {
    if (!hooked) {
      hooked = true;
      try {
        Runtime.getRuntime().addShutdownHook(new Thread(ExitCleanup::run, "hierstack-cleanup"));
      } catch (IllegalStateException alreadyExiting) {
        exiting = true;
      }
    }
    checkNotExiting();
    PENDING.push(action);
  }

  static synchronized void remove(Runnable action) {
    PENDING.remove(action);
  }

  static synchronized void checkNotExiting() {
    if (exiting) {
      throw new CancellationException("the JVM is exiting");
    }
  }

  private static synchronized List<Runnable> beginExit() {
    exiting = true;
    return List.copyOf(PENDING);
  }

  private static void run() {
    beginExit().forEach(Runnable::run);
  }
}
