package io.hierstack.experiments;

import io.hierstack.Engine;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import java.nio.file.Path;
import java.util.Optional;

/**
 * How to run a study. Each checks its data before any long work, and writes nothing but {@link
 * Checkpoints}.
 *
 * @param study the name that {@code hierstack reproduce} takes
 * @param quick whether to run a small version, which checks the machinery and not the claims
 * @param data the file or folder of data that does not ship with hierstack
 * @param out the folder for results and checkpoints
 * @param useCmdStan whether to sample with CmdStan in place of the embedded sampler
 */
public record StudySettings(
    String study,
    boolean quick,
    Optional<Path> data,
    Path out,
    long seed,
    boolean useCmdStan,
    Progress progress) {
  public Engine engine() {
    return useCmdStan ? Engine.CMDSTAN : Engine.JVM;
  }

  /** Refuses data for a study that needs none, so that nobody believes theirs were used. */
  public void refuseData(String reason) {
    if (data.isPresent()) {
      throw new InputException(reason + " Leave out --data.");
    }
  }
}
