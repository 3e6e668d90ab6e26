package io.hierstack.cli;

import io.hierstack.Stacking;
import io.hierstack.internal.io.AtomicOutput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "stan", description = "Write the Stan program and its data, for you to edit.")
final class StanCommand extends Subcommand {
  private static final String PROGRAM = "stacking.stan";
  private static final String DATA = "data.json";
  private static final String KEY = "key.json";

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "Where to write.")
  Path out;

  @Option(names = "--force", description = "Replace an earlier export in --out, edits and all.")
  boolean force;

  @Mixin ModelOptions model;

  @Override
  void run(Console console) {
    // Any one of these names might be a user's own file; only all three mark an export.
    List<String> markers = List.of(PROGRAM, DATA, KEY);
    AtomicOutput.checkDirectory(out, force, markers);
    Stacking stacking = model.read(console);
    Map<String, String> files = stacking.stanFiles();
    AtomicOutput.directory(
        out,
        force,
        markers,
        folder -> {
          for (Map.Entry<String, String> file : files.entrySet()) {
            Files.writeString(folder.resolve(file.getKey()), file.getValue());
          }
        });
    Map<String, Object> result = new LinkedHashMap<>();
    result.put("program", out.resolve(PROGRAM));
    result.put("data", out.resolve(DATA));
    result.put("key", out.resolve(KEY));
    if (console.wantsJson()) {
      console.printJson(result);
    } else {
      console.print("Program: " + out.resolve(PROGRAM));
      console.print("Data:    " + out.resolve(DATA));
      console.print("Key:     " + out.resolve(KEY) + " names the models, levels and features.");
      console.note("Run it with 'hierstack sample PROGRAM --data DATA --out DIR'.");
    }
  }
}
