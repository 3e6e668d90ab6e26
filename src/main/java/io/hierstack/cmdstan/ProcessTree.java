package io.hierstack.cmdstan;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.exec.ProcessDestroyer;
import org.jspecify.annotations.Nullable;

/** One child and all that it starts. Commons Exec's own destroyers would leave make's compilers. */
final class ProcessTree implements ProcessDestroyer {
  private static final int SECONDS_TO_STOP = 2;

  private @Nullable Process root;
  private boolean killed;

  @Override
  public synchronized boolean add(Process process) {
    root = process;
    if (killed) {
      kill();
    }
    return true;
  }

  @Override
  public synchronized boolean remove(Process process) {
    root = null;
    return true;
  }

  @Override
  public synchronized int size() {
    return root == null ? 0 : 1;
  }

  /** Asks first, so that make deletes its half-written targets, and then insists. */
  synchronized void kill() {
    killed = true;
    if (root == null) {
      return;
    }
    List<ProcessHandle> members = withDescendants(root.toHandle()).toList();
    members.forEach(ProcessHandle::destroy);
    awaitBriefly(root.onExit());
    members.stream()
        .filter(ProcessHandle::isAlive)
        .flatMap(ProcessTree::withDescendants)
        .toList()
        .forEach(ProcessHandle::destroyForcibly);
  }

  /** Waits even when this thread is interrupted, which is the usual reason for killing. */
  static void awaitBriefly(CompletableFuture<?> event) {
    event
        .handle((result, failure) -> true)
        .completeOnTimeout(false, SECONDS_TO_STOP, TimeUnit.SECONDS)
        .join();
  }

  private static Stream<ProcessHandle> withDescendants(ProcessHandle process) {
    return Stream.concat(Stream.of(process), process.descendants());
  }
}
