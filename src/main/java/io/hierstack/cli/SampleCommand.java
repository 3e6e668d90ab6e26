package io.hierstack.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.hierstack.cmdstan.CmdStan;
import io.hierstack.cmdstan.StanExecutable;
import io.hierstack.common.InputException;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.io.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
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
    Set<String> earlier = filesOfEarlierSample();
    // Compile inside this call, so that an unwritable --out is reported before the long wait.
    AtomicOutput.directory(
        out,
        force,
        List.of(RECORD),
        file -> earlier.contains(String.valueOf(file.getFileName())),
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
  }

  private Set<String> filesOfEarlierSample() {
    Set<String> files = new HashSet<>();
    int chains = Json.readOrMissing(out.resolve(RECORD)).path("chains").asInt();
    for (int chain = 1; chain <= chains; chain++) {
      files.addAll(List.of("chain-" + chain + ".csv", "chain-" + chain + ".log"));
    }
    // A log starts with the command, which names the copy of the data.
    try (Stream<String> log = Files.lines(out.resolve("chain-1.log"), ISO_8859_1)) {
      files.add(log.findFirst().orElse("").contains(" file=data.R ") ? "data.R" : "data.json");
    } catch (IOException | UncheckedIOException noLog) {
      // Then no data file is known to be a copy, and none is replaced.
    }
    return files;
  }

  private StanExecutable compile(CmdStan cmdStan, Console console) {
    StanExecutable executable = cmdStan.compile(program, console.progress());
    console.warn(executable.warnings());
    return timeout == null
        ? executable
        : executable.withTimeout(Duration.ofNanos((long) Math.ceil(timeout * 1e9)));
  }
}
