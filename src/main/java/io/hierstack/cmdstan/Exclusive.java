package io.hierstack.cmdstan;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/** Runs work under a lock that excludes other threads and processes, and dies with its holder. */
final class Exclusive {
  private static final int NANOS_BETWEEN_TRIES = 100_000_000;

  /** Past the end of the file, because Windows would keep readers out of a locked range. */
  private static final long LOCKED_BYTE = Integer.MAX_VALUE;

  /** A file lock belongs to the whole process, so its threads must take turns by other means. */
  private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

  interface Work<T> {
    T run() throws IOException;
  }

  private Exclusive() {}

  static <T> T run(Path lockFile, Runnable onFirstWait, Work<T> work) throws IOException {
    Path file = lockFile.resolveSibling(".").toRealPath().resolve(lockFile.getFileName());
    for (boolean waited = false; ; waited = true) {
      if (HELD_HERE.add(file)) {
        try (FileChannel channel = FileChannel.open(file, CREATE, WRITE)) {
          if (channel.tryLock(LOCKED_BYTE, 1, false) != null) {
            return work.run();
          }
        } finally {
          HELD_HERE.remove(file);
        }
      }
      if (!waited) {
        onFirstWait.run();
      }
      LockSupport.parkNanos(NANOS_BETWEEN_TRIES);
      Parallel.checkInterrupt();
    }
  }
}
