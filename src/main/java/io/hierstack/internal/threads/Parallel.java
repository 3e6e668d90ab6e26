package io.hierstack.internal.threads;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on all cores. Unlike a parallel stream it passes an interrupt on to the
 * tasks, rethrows a task's own exception, and returns only when every task has stopped.
 */
public final class Parallel {
  /** Whether this thread must do its work alone. */
  private static final ThreadLocal<Boolean> ALONE = ThreadLocal.withInitial(() -> false);

  private Parallel() {}

  /** Does some work without starting a thread, for callers that share the cores out themselves. */
  public static <T> T onOneThread(Supplier<T> work) {
    boolean before = ALONE.get();
    ALONE.set(true);
    try {
      return work.get();
    } finally {
      ALONE.set(before);
    }
  }

  /** Throws {@link CancellationException} if this thread is interrupted; the flag stays set. */
  public static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
  }

  /** One thread for each core, or one alone inside a task: the outermost loop owns the cores. */
  public static int threads() {
    return ALONE.get() ? 1 : Runtime.getRuntime().availableProcessors();
  }

  public static <T> List<T> map(int count, IntFunction<T> task) {
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(count);
    forEach(count, i -> results.set(i, task.apply(i)));
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  public static void forEach(int count, IntConsumer task) {
    forEach(count, threads(), () -> task);
  }

  /** Each thread gets its own task from {@code perThread}, which may thus hold scratch space. */
  public static void forEach(int count, int threads, Supplier<IntConsumer> perThread) {
    AtomicInteger next = new AtomicInteger();
    Runnable loop =
        () -> {
          IntConsumer task = perThread.get();
          for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
            checkInterrupt();
            task.accept(i);
          }
        };
    if (Math.min(count, threads) <= 1) {
      loop.run();
    } else {
      new Crew(Math.min(count, threads)).run(loop);
    }
  }

  /**
   * Workers that stop at the first failure. Recording it allocates nothing, not even by linking a
   * lambda or an atomic, because the failure may be that memory ran out.
   */
  private static final class Crew implements Thread.UncaughtExceptionHandler {
    private final Thread[] workers;
    private volatile @Nullable Throwable failure;

    Crew(int threads) {
      workers = new Thread[threads];
    }

    void run(Runnable loop) {
      checkInterrupt();
      for (int t = 0; t < workers.length; t++) {
        workers[t] =
            new Thread(
                () -> {
                  ALONE.set(true);
                  if (failure == null) {
                    loop.run();
                  }
                },
                "hierstack-worker");
        workers[t].setDaemon(true);
        workers[t].setUncaughtExceptionHandler(this);
      }
      for (Thread worker : workers) {
        worker.start();
      }
      awaitAll();
      checkInterrupt();
      if (failure instanceof Error e) {
        throw e;
      }
      if (failure != null) {
        throw failure instanceof RuntimeException e ? e : new IllegalStateException(failure);
      }
    }

    @Override
    public synchronized void uncaughtException(Thread worker, Throwable thrown) {
      if (failure == null) {
        failure = thrown;
      }
      interruptAll();
    }

    private void awaitAll() {
      boolean interrupted = false;
      for (Thread worker : workers) {
        while (worker.isAlive()) {
          try {
            worker.join();
          } catch (InterruptedException e) {
            interrupted = true;
            interruptAll();
          }
        }
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }

    private void interruptAll() {
      for (Thread worker : workers) {
        worker.interrupt();
      }
    }
  }
}
