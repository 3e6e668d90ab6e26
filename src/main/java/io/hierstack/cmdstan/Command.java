package io.hierstack.cmdstan;

import io.hierstack.common.HierstackException;
import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.commons.exec.CommandLine;
import org.apache.commons.exec.DefaultExecutor;
import org.apache.commons.exec.ExecuteException;
import org.apache.commons.exec.ExecuteResultHandler;
import org.apache.commons.exec.PumpStreamHandler;

/** A program to run, with no shell. It is killed on timeout, interrupt and JVM exit. */
record Command(Host host, Path folder, Path program, List<String> arguments) {
  /** Ctrl-C reaches the children too, and may end them before this JVM hears of it. */
  private static final int ENDED_BY_CTRL_C = 130;

  Outcome run() {
    return run(line -> {});
  }

  Outcome run(Consumer<String> onLine) {
    return run(onLine, Deadline.NONE);
  }

  /** Tells {@code onLine} each line of standard output, and rethrows what it throws. */
  Outcome run(Consumer<String> onLine, Deadline deadline) {
    Parallel.checkInterrupt();
    Ending ending = new Ending();
    Transcript out = new Transcript(ending.guard(onLine));
    Transcript err = new Transcript(line -> {});
    ProcessTree tree = new ProcessTree();
    Runnable kill =
        () -> {
          if (!ending.gone.isDone()) {
            tree.kill();
            // A child that is only just starting is killed a moment later, by its own thread.
            ProcessTree.awaitBriefly(ending.gone);
          }
        };
    ExitCleanup.add(kill);
    try {
      start(new PumpStreamHandler(out, err), tree, ending);
      int status = await(ending, deadline);
      ExitCleanup.checkNotExiting();
      if (status == ENDED_BY_CTRL_C) {
        throw new CancellationException("interrupted");
      }
      return new Outcome(status, out.lines(), err.lines());
    } finally {
      kill.run();
      ExitCleanup.remove(kill);
    }
  }

  private void start(PumpStreamHandler streams, ProcessTree tree, Ending ending) {
    CommandLine line = new CommandLine(program);
    arguments.forEach(argument -> line.addArgument(argument, false));
    DefaultExecutor executor =
        DefaultExecutor.builder()
            .setWorkingDirectory(folder)
            .setExecuteStreamHandler(streams)
            .get();
    executor.setExitValues(null);
    executor.setProcessDestroyer(tree);
    try {
      // The blocking form would swallow an interrupt.
      executor.execute(line, host.variables(), ending);
    } catch (IOException e) {
      ending.fail(e);
    }
  }

  private int await(Ending ending, Deadline deadline) {
    try {
      return deadline.await(ending.status);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException fromListener) {
        throw fromListener;
      }
      Throwable reason = e;
      while (reason.getCause() != null) {
        reason = reason.getCause();
      }
      throw new HierstackException("Cannot run " + program + ": " + reason.getMessage() + ".", e);
    }
  }

  /** The status fails early if a listener throws; the process is gone only later. */
  private static final class Ending implements ExecuteResultHandler {
    final CompletableFuture<Integer> status = new CompletableFuture<>();
    final CompletableFuture<Boolean> gone = new CompletableFuture<>();

    @Override
    public void onProcessComplete(int exitValue) {
      gone.complete(true);
      status.complete(exitValue);
    }

    @Override
    public void onProcessFailed(ExecuteException failure) {
      fail(failure);
    }

    void fail(IOException failure) {
      gone.complete(true);
      status.completeExceptionally(failure);
    }

    /** An exception would otherwise end the pump silently and leave the child blocked. */
    Consumer<String> guard(Consumer<String> listener) {
      return line -> {
        try {
          listener.accept(line);
        } catch (RuntimeException e) {
          status.completeExceptionally(e);
        }
      };
    }
  }
}
