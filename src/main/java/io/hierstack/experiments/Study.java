package io.hierstack.experiments;

/** One of the paper's experiments, from raw data to tables, figures and verdicts. */
public interface Study {
  /** The name that {@code hierstack reproduce} takes. */
  String name();

  /** Whether the study samples with CmdStan whatever the engine. */
  default boolean needsCmdStan() {
    return false;
  }

  /** Checks the data before any long work, and writes nothing but {@link Checkpoints}. */
  StudyResult run(StudySettings settings);
}
