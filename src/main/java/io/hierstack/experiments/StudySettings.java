package io.hierstack.experiments;

import io.hierstack.common.Progress;
import java.nio.file.Path;
import java.util.Optional;

/**
 * How to run a study.
 *
 * @param quick whether to run a small version, which checks the machinery and not the claims
 * @param data the file or folder of data that does not ship with hierstack
 * @param out the folder for results and checkpoints
 * @param useCmdStan whether to sample with CmdStan in place of the embedded sampler
 */
public record StudySettings(
    boolean quick,
    Optional<Path> data,
    Path out,
    long seed,
    boolean useCmdStan,
    Progress progress) {}
