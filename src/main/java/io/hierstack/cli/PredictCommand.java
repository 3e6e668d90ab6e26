package io.hierstack.cli;

import io.hierstack.common.HierstackException;
import picocli.CommandLine.Command;

@Command(name = "predict", description = "Not built yet.")
final class PredictCommand extends Subcommand {
  @Override
  void run(Console console) {
    throw new HierstackException("This command is not built yet.");
  }
}
