package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MainTest {
  @Test
  void everyCommandHasHelp() {
    for (String name : Main.commandLine().getSubcommands().keySet()) {
      assertThat(Cli.run("--help").assertOk().out()).contains(name);
      assertThat(Cli.run(name, "--help").assertOk().out()).contains("Usage: hierstack " + name);
    }
  }

  @Test
  void suggestsTheNearestCommand() {
    Cli.run("predcit").assertRefused("hierstack predict");
  }

  @Test
  void withoutArgumentsShowsUsage() {
    Cli.run().assertRefused("Usage: hierstack");
  }

  @Test
  void printsItsVersion() {
    assertThat(Cli.run("--version").assertOk().out()).matches("hierstack \\d+\\.\\d+\\.\\d+\\s+");
  }
}
