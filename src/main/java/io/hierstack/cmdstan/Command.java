package io.hierstack.cmdstan;

import io.hierstack.common.HierstackException;
import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A program to run, with no shell. It is killed on timeout, interrupt and JVM exit. */
record Command(Host host, Path folder, Path program, List<String> arguments) {
  /** Ctrl-C reaches the children too, and may end them before this JVM hears of it. */
  private static final int ENDED_BY_CTRL_C = 130;

  private static final int SECONDS_TO_STOP = 2;

  Outcome run() {
    return run(line -> {});
  }

  Outcome run(Consumer<String> onLine) {
    return run(onLine, Deadline.NONE);
  }

  /** Tells {@code onLine} each line of standard output, and rethrows what it throws. */
  Outcome run(Consumer<String> onLine, Deadline deadline) {
    Parallel.checkInterrupt();
    List<Process> started = new ArrayList<>();
    Runnable kill =
        () -> {
          synchronized (started) {
            started.forEach(Command::killWithDescendants);
          }
        };
    try {
      // The lock makes an exiting JVM wait for a child that is only just starting.
      synchronized (started) {
        ExitCleanup.add(kill);
        started.add(builder().start());
      }
      return await(started.get(0), onLine, deadline);
    } catch (IOException | ExecutionException e) {
      Throwable reason = Objects.requireNonNullElse(e.getCause(), e);
      ExitCleanup.checkNotExiting();
      throw reason instanceof RuntimeException fromListener
          ? fromListener
          : new HierstackException("Cannot run " + program + ": " + reason.getMessage() + ".", e);
    } finally {
      kill.run();
      ExitCleanup.remove(kill);
    }
  }

  private ProcessBuilder builder() {
    ProcessBuilder builder =
        new ProcessBuilder(program.toString()).directory(folder.toAbsolutePath().toFile());
    builder.command().addAll(arguments);
    builder.environment().clear();
    builder.environment().putAll(host.variables());
    return builder;
  }

  private static Outcome await(Process process, Consumer<String> onLine, Deadline deadline)
      throws IOException, ExecutionException {
    process.getOutputStream().close();
    Future<List<String>> err = readInBackground(process.getErrorStream(), line -> {});
    List<String> out = deadline.await(readInBackground(process.getInputStream(), onLine));
    Outcome outcome =
        new Outcome(deadline.await(process.onExit()).exitValue(), out, deadline.await(err));
    ExitCleanup.checkNotExiting();
    if (outcome.status() == ENDED_BY_CTRL_C) {
      throw new CancellationException("interrupted");
    }
    return outcome;
  }

  private static Future<List<String>> readInBackground(
      InputStream stream, Consumer<String> onLine) {
    FutureTask<List<String>> reading =
        new FutureTask<>(() -> Outcome.firstAndLastLines(stream, onLine));
    Thread thread = new Thread(reading, "hierstack-child-output");
    thread.setDaemon(true);
    thread.start();
    return reading;
  }

  /** Asks first, so that make deletes its half-written targets, and then insists. */
  private static void killWithDescendants(Process process) {
    if (process.isAlive()) {
      List<ProcessHandle> family = withDescendants(process.toHandle()).toList();
      family.forEach(ProcessHandle::destroy);
      awaitBriefly(process);
      family.stream()
          .filter(ProcessHandle::isAlive)
          .flatMap(Command::withDescendants)
          .toList()
          .forEach(ProcessHandle::destroyForcibly);
      awaitBriefly(process);
    }
  }

  /** Waits even when this thread is interrupted, which is the usual reason for killing. */
  private static void awaitBriefly(Process process) {
    process.onExit().completeOnTimeout(process, SECONDS_TO_STOP, TimeUnit.SECONDS).join();
  }

  private static Stream<ProcessHandle> withDescendants(ProcessHandle process) {
    return Stream.concat(Stream.of(process), process.descendants());
  }
}
