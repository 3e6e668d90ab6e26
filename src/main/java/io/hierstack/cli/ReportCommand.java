package io.hierstack.cli;

import io.hierstack.common.HierstackException;
import picocli.CommandLine.Command;

@Command(name = "report", description = "Not built yet.")
final class ReportCommand extends Subcommand {
  @Override
  void run(Console console) {
    throw new HierstackException("This command is not built yet.");
  }
}
