package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.Model.OptionSpec;

class HelpTest {
  static Set<String> commands() {
    return Main.commandLine().getSubcommands().keySet();
  }

  @Test
  void groupsEveryCommandByJob() {
    String help = Cli.run("--help").assertOk().out();
    assertThat(help).containsSubsequence("Combine models", "  fit ", "Check on", "  compare ");
    commands().forEach(command -> assertThat(help).containsOnlyOnce("\n  " + command + " "));
    assertThat(Cli.run("--help-all").assertOk().out()).isEqualTo(help);
  }

  @ParameterizedTest
  @MethodSource("commands")
  void helpIsShortAndHelpAllIsWhole(String command) {
    Stream<String> lines = Cli.run(command, "--help").assertOk().out().lines();
    assertThat(lines.filter(line -> line.matches(" {2,6}--?[a-z].*"))).hasSizeLessThan(15);
    String all = Cli.run(command, "--help-all").assertOk().out();
    for (OptionSpec option :
        Main.commandLine().getSubcommands().get(command).getCommandSpec().options()) {
      if (!option.hidden() && !command.equals("stan")) {
        assertThat(all.replace("[no-]", "")).contains(option.longestName().replace("--no-", "--"));
      }
    }
  }

  @Test
  void stanTakesSamplerFlagsButListsNone() {
    assertThat(Cli.run("stan", "--help-all").out()).doesNotContain("--chains", "--engine");
    Cli.parse(List.of("stan", "t.csv", "--out", "o", "--chains", "2", "--engine", "jvm"));
  }
}
