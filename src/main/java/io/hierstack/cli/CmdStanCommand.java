package io.hierstack.cli;

import io.hierstack.common.InputException;
import picocli.CommandLine.Command;

@Command(
    name = "cmdstan",
    description = "Install CmdStan, or show which one is in use.",
    subcommands = {CmdStanInstallCommand.class, CmdStanStatusCommand.class})
final class CmdStanCommand extends Subcommand {
  @Override
  void run(Console console) {
    throw new InputException("Say 'hierstack cmdstan install' or 'hierstack cmdstan status'.");
  }
}
