package io.hierstack;

import io.hierstack.internal.strings.Text;

/** What samples the posterior. Both engines target the same one and name their draws alike. */
public enum Engine {
  /** CmdStan where it is installed, else the embedded sampler. */
  AUTO,
  /** A generated Stan program, compiled and run by CmdStan. */
  CMDSTAN,
  /** The embedded sampler, which needs no C++ toolchain. */
  JVM;

  /** The name on the command line and in JSON. */
  @Override
  public String toString() {
    return Text.label(this);
  }
}
