package io.hierstack.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;

/** Run by the build, to write the distribution's tab completion for Bash and Zsh. */
final class CompletionScript {
  private CompletionScript() {}

  public static void main(String[] args) throws IOException {
    Files.writeString(Path.of(args[0]), AutoComplete.bash("hierstack", Main.commandLine()));
  }
}
