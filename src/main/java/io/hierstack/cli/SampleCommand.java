package io.hierstack.cli;

import io.hierstack.cmdstan.CmdStan;
import io.hierstack.cmdstan.StanExecutable;
import io.hierstack.common.InputException;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.io.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "sample",
    description = "Fit your own Stan program with CmdStan, for 'loo' and 'blend' to read.")
final class SampleCommand extends Subcommand {
  private static final String RECORD = "sample.json";

  @Parameters(paramLabel = "MODEL.stan", description = "The Stan program.")
  Path program;

  @Option(
      names = "--data",
      paramLabel = "DATA.json",
      description = "Its data, as JSON, or in R's dump format if the name ends in .R.")
  @Nullable Path data;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Folder to create, with chain-1.csv, chain-2.csv and so on.")
  Path out;

  @Option(names = "--force", description = "Replace an earlier sample in DIR.")
  boolean force;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Give up when sampling takes longer; compiling does not count.")
  @Nullable Double timeout;

  @Mixin SamplerOptions sampler;

  @Override
  void run(Console console) {
    SamplerSettings settings = sampler.settings();
    checkArguments();
    CmdStan cmdStan = CmdStan.require();
    AtomicReference<SampleSummary> result = new AtomicReference<>();
    // Compiling inside, so that an unwritable --out shows before the wait.
    AtomicOutput.directory(
        out,
        force,
        List.of(RECORD),
        folder -> {
          StanExecutable executable = compile(cmdStan, console);
          List<Path> chains = executable.sampleInto(folder, data, settings, console.progress());
          SampleSummary summary = new SampleSummary(executable, settings, chains, out);
          Files.writeString(folder.resolve(RECORD), Json.write(summary.toMap(program, cmdStan)));
          result.set(summary);
        });
    SampleSummary summary = Objects.requireNonNull(result.get());
    if (console.wantsJson()) {
      console.printJson(summary.toMap(program, cmdStan));
    } else {
      console.print(summary);
    }
    console.warn(summary.warnings());
  }

  private void checkArguments() {
    if (timeout != null && !(timeout > 0)) {
      throw new InputException("--timeout must be a positive number of seconds.");
    }
    for (Path input : data == null ? List.of(program) : List.of(program, data)) {
      if (!Files.exists(input) || Files.isDirectory(input)) {
        throw new InputException("Cannot read " + input + ": there is no such file.");
      }
    }
    if (program.toAbsolutePath().normalize().startsWith(out.toAbsolutePath().normalize())) {
      throw new InputException(out + " holds the program itself. Choose a new folder for --out.");
    }
  }

  private StanExecutable compile(CmdStan cmdStan, Console console) {
    StanExecutable executable = cmdStan.compile(program, console.progress());
    console.warn(executable.warnings());
    return timeout == null
        ? executable
        : executable.withTimeout(Duration.ofNanos((long) Math.ceil(timeout * 1e9)));
  }
}
