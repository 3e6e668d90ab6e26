package io.hierstack.cmdstan;

import io.hierstack.common.HierstackException;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** A folder that is deleted on close, or when the JVM exits. */
final class Scratch implements AutoCloseable {
  /** CmdStan's makefiles hand paths to the shell unquoted. */
  private static final Pattern SAFE_FOR_MAKE =
      Pattern.compile(Host.WINDOWS ? "[\\w.~:\\\\-]+" : "[\\w./+-]+");

  private final Path folder;
  private final Runnable delete;
  private boolean kept;

  Scratch(Path folder) {
    this.folder = folder;
    this.delete = () -> AtomicOutput.deleteQuietly(folder);
    ExitCleanup.add(delete);
  }

  static Scratch create(Host host) {
    return in(temporaryFolder(host));
  }

  /** A folder whose path make can take as a target. */
  static Scratch forMake(Host host) {
    Path usual = temporaryFolder(host);
    boolean safe = SAFE_FOR_MAKE.matcher(usual.toString()).matches();
    return in(safe ? usual : Path.of(Host.WINDOWS ? "C:\\Windows\\Temp" : "/tmp"));
  }

  static Scratch in(Path parent) {
    ExitCleanup.checkNotExiting();
    try {
      return new Scratch(Files.createTempDirectory(parent, ".hierstack-"));
    } catch (IOException e) {
      throw cannotWrite(parent, e);
    }
  }

  static HierstackException cannotWrite(Path folder, Exception failure) {
    Parallel.checkInterrupt();
    return new HierstackException(
        Text.format(
            "Cannot write in %s: %s. Check the folder's permissions and free space.",
            folder,
            failure instanceof AccessDeniedException
                ? "permission denied"
                : String.valueOf(failure.getMessage())),
        failure);
  }

  private static Path temporaryFolder(Host host) {
    return host.variable("TMPDIR")
        .map(Path::of)
        .filter(Files::isDirectory)
        .orElse(Path.of(System.getProperty("java.io.tmpdir")))
        .toAbsolutePath();
  }

  Path folder() {
    return folder;
  }

  Path write(String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw cannotWrite(folder, e);
    }
  }

  void keep() {
    ExitCleanup.remove(delete);
    kept = true;
  }

  @Override
  public void close() {
    if (!kept) {
      delete.run();
      ExitCleanup.remove(delete);
    }
  }
}
