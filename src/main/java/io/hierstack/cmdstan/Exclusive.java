package io.hierstack.cmdstan;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;

/** Runs work under a lock that excludes other threads and processes, and dies with its holder. */
final class Exclusive {
  private static final int MILLIS_BETWEEN_TRIES = 100;

  /** Past the end of the file, because Windows would keep readers out of a locked range. */
  private static final long LOCKED_BYTE = Integer.MAX_VALUE;

  /** A file lock belongs to the whole process, so its threads must take turns by other means. */
  private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

  interface Work<T> {
    T run() throws IOException;
  }

  private final Runnable onFirstWait;
  private boolean waited;

  private Exclusive(Runnable onFirstWait) {
    this.onFirstWait = onFirstWait;
  }

  static <T> T run(Path lockFile, Runnable onFirstWait, Work<T> work) throws IOException {
    Path file = lockFile.resolveSibling(".").toRealPath().resolve(lockFile.getFileName());
    Exclusive turn = new Exclusive(onFirstWait);
    while (!HELD_HERE.add(file)) {
      turn.pause();
    }
    try (FileChannel channel = FileChannel.open(file, CREATE, WRITE)) {
      while (channel.tryLock(LOCKED_BYTE, 1, false) == null) {
        turn.pause();
      }
      return work.run();
    } finally {
      HELD_HERE.remove(file);
    }
  }

  private void pause() {
    if (!waited) {
      waited = true;
      onFirstWait.run();
    }
    try {
      Thread.sleep(MILLIS_BETWEEN_TRIES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }
}
