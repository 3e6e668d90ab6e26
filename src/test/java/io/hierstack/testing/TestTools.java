package io.hierstack.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.cmdstan.CmdStan;
import java.nio.file.Path;

/** The programs that scripts/setup-test-tools puts in the cache. */
public final class TestTools {
  private TestTools() {}

  public static Path file(String name) {
    Path file = CmdStan.require().cache().resolve("tools").resolve(name);
    assertThat(file).as("scripts/setup-test-tools fetches this file").isRegularFile();
    return file;
  }
}
