package io.hierstack.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Runs numbered tasks on all cores. Unlike a parallel stream it passes an interrupt on to the
 * tasks, rethrows a task's own exception, and returns only when every task has stopped.
 */
public final class Parallel {
  private Parallel() {}

  /** Throws {@link CancellationException} if this thread is interrupted; the flag stays set. */
  public static void checkInterrupt() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("interrupted");
    }
  }

  /** One thread for each core, or one alone inside a task: the outermost loop owns the cores. */
  public static int threads() {
    return Thread.currentThread() instanceof Worker
        ? 1
        : Runtime.getRuntime().availableProcessors();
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
      runOnWorkers(Math.min(count, threads), loop);
    }
  }

  private static void runOnWorkers(int threads, Runnable loop) {
    checkInterrupt();
    AtomicReference<Throwable> failure = new AtomicReference<>();
    List<Thread> workers = new ArrayList<>();
    for (int t = 0; t < threads; t++) {
      workers.add(
          new Worker(
              () -> {
                try {
                  if (failure.get() == null) {
                    loop.run();
                  }
                } catch (RuntimeException | Error e) {
                  failure.compareAndSet(null, e);
                  workers.forEach(Thread::interrupt);
                }
              }));
    }
    workers.forEach(Thread::start);
    awaitAll(workers);
    checkInterrupt();
    if (failure.get() instanceof RuntimeException e) {
      throw e;
    }
    if (failure.get() instanceof Error e) {
      throw e;
    }
  }

  private static void awaitAll(List<Thread> workers) {
    boolean interrupted = false;
    for (Thread worker : workers) {
      while (worker.isAlive()) {
        try {
          worker.join();
        } catch (InterruptedException e) {
          interrupted = true;
          workers.forEach(Thread::interrupt);
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static final class Worker extends Thread {
    Worker(Runnable loop) {
      super(loop, "hierstack-worker");
      setDaemon(true);
    }
  }
}
