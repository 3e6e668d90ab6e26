package io.hierstack.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.cmdstan.CmdStan;
import io.hierstack.internal.io.AtomicOutput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The installed CmdStan's Stan compiler. Tests that use it carry the tag "cmdstan". */
public final class Stanc {
  private Stanc() {}

  /** Everything that stanc printed about the program: nothing when it is clean. */
  public static String check(String program) {
    Path stanc = CmdStan.require().home().resolve("bin/stanc");
    try {
      Path folder = Files.createTempDirectory("stanc");
      try {
        Files.writeString(folder.resolve("model.stan"), program);
        Process process =
            new ProcessBuilder(stanc.toString(), "model.stan")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        int status = process.onExit().join().exitValue();
        return status == 0 ? printed : printed + "\nstanc failed with status " + status;
      } finally {
        AtomicOutput.deleteQuietly(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
