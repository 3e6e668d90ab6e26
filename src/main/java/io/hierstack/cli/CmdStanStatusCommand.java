package io.hierstack.cli;

import io.hierstack.cmdstan.CmdStan;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import picocli.CommandLine.Command;

@Command(name = "status", description = "Show which CmdStan is in use, and whether it can compile.")
final class CmdStanStatusCommand extends Subcommand {
  @Override
  void run(Console console) {
    Optional<CmdStan> found = CmdStan.find();
    if (found.isPresent()) {
      show(found.get(), console);
    } else if (console.wantsJson()) {
      console.printJson(new TreeMap<>(Map.of("installed", false, "ready", false)));
    } else {
      console.print(
          "Found no CmdStan. Run 'hierstack cmdstan install', or set CMDSTAN to its folder.\n"
              + "Only 'sample' and '--engine cmdstan' need it.");
    }
  }

  static void show(CmdStan cmdStan, Console console) {
    List<String> warnings = cmdStan.warnings();
    if (console.wantsJson()) {
      Map<String, Object> status = new LinkedHashMap<>();
      status.put("installed", true);
      status.put("ready", warnings.isEmpty());
      status.put("version", cmdStan.version());
      status.put("home", cmdStan.home());
      status.put("cache", cmdStan.cache());
      status.put("warnings", warnings);
      console.printJson(status);
    } else {
      console.print(cmdStan + (warnings.isEmpty() ? " is ready." : " is not ready."));
      console.print("Compiled programs are kept in " + cmdStan.cache() + ".");
    }
    console.warn(warnings);
  }
}
