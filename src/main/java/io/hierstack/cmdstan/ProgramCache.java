package io.hierstack.cmdstan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;

import io.hierstack.common.HierstackException;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.io.Sha256;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Compiled programs, one folder each, named by a hash of all that went into them. */
record ProgramCache(Host host, Installation installation) {
  private static final String EXECUTABLE = Host.executableName("model");
  private static final String PARAMETERS = "parameters.txt";
  private static final String WARNINGS = "warnings.txt";
  private static final int KEY_LENGTH = 32;
  private static final Pattern INCLUDE_PATHS = Pattern.compile("--include[-_]paths|-I");
  private static final Pattern BUILD_VARIABLE =
      Pattern.compile("O|CXX.*|CPPFLAGS.*|LDFLAGS.*|LDLIBS.*|TBB_.*|STAN(?!_NUM_THREADS).*");

  StanExecutable get(StanSource source, Progress progress) {
    Path programs = host.cache().resolve("programs");
    try {
      String key = key(source);
      Path entry = programs.resolve(key);
      if (isComplete(entry)) {
        return open(entry, source);
      }
      Files.createDirectories(programs);
      return open(
          Exclusive.run(
              programs.resolve(key + ".lock"),
              () -> progress.note("Waiting for another run that compiles the same program."),
              () -> isComplete(entry) ? entry : compile(source, entry, progress)),
          source);
    } catch (IOException e) {
      Parallel.checkInterrupt();
      throw new HierstackException(
          Text.format(
              "Cannot use the cache of compiled programs at %s (%s). Set HIERSTACK_CACHE to a"
                  + " writable folder.",
              programs, String.valueOf(e.getMessage())),
          e);
    }
  }

  /** The installation's path counts, because executables load its TBB library from there. */
  String key(StanSource source) throws IOException {
    Map<String, String> variables = new TreeMap<>(host.variables());
    variables.keySet().removeIf(name -> !BUILD_VARIABLE.matcher(name).matches());
    List<Object> inputs =
        List.of(
            source.files(),
            installation.toString(),
            System.getProperty("os.arch"),
            variables,
            textOrNothing(installation.home().resolve("make/local")),
            textOrNothing(host.userHome().resolve(".config/stan/make.local")));
    return Sha256.of(Json.writeCompact(inputs)).substring(0, KEY_LENGTH);
  }

  private static boolean isComplete(Path entry) {
    return entry.resolve(EXECUTABLE).toFile().length() > 0
        && Files.isRegularFile(entry.resolve(PARAMETERS))
        && Files.isRegularFile(entry.resolve(WARNINGS));
  }

  private StanExecutable open(Path entry, StanSource source) throws IOException {
    String warnings = source.withUserNames(Files.readString(entry.resolve(WARNINGS)).strip());
    return new StanExecutable(
        new Runner(
            hostForRunning(), entry.resolve(EXECUTABLE), source::withUserNames, Deadline.NONE),
        Files.readAllLines(entry.resolve(PARAMETERS)),
        warnings.isEmpty() ? List.of() : List.of(warnings),
        Deadline.UNLIMITED,
        OptionalDouble.empty());
  }

  /** Windows executables carry no library path. */
  private Host hostForRunning() {
    Path tbb = installation.home().resolve("stan/lib/stan_math/lib/tbb");
    return Host.WINDOWS ? installation.withOwnTools(host).withFirstOnPath(tbb) : host;
  }

  private Path compile(StanSource source, Path entry, Progress progress) {
    Make make = new Make(host, installation);
    make.build(progress);
    try (Scratch scratch = Scratch.forMake(host)) {
      Path folder = scratch.folder();
      source.files().forEach(scratch::write);
      List<String> flags = withoutIncludePaths(make.variable("STANCFLAGS"));
      // With no Stan file of the target's name, make writes no dependency files into CmdStan.
      flags.add("--o=program.hpp");
      scratch.write(WARNINGS, String.join("\n", stanc(source, folder, flags).err()));
      scratch.write(PARAMETERS, String.join("\n", parameters(source, folder)));
      progress.note("Compiling the Stan program; this takes about a minute, the first time only.");
      Path executable = folder.resolve(Host.executableName("program"));
      make.compile(executable);
      AtomicOutput.deleteQuietly(entry);
      AtomicOutput.directory(
          entry,
          false,
          List.of(EXECUTABLE),
          staged -> {
            Files.copy(executable, staged.resolve(EXECUTABLE), COPY_ATTRIBUTES);
            for (String name : List.of(StanSource.MAIN, PARAMETERS, WARNINGS)) {
              Files.copy(folder.resolve(name), staged.resolve(name));
            }
          });
      return entry;
    }
  }

  /** Every include is in the snapshot already, and stanc 2.37 refuses a repeated flag. */
  static List<String> withoutIncludePaths(List<String> flags) {
    List<String> kept = new ArrayList<>();
    boolean valueFollows = false;
    for (String flag : flags) {
      Matcher paths = INCLUDE_PATHS.matcher(flag);
      boolean found = !valueFollows && paths.lookingAt();
      if (!found && !valueFollows) {
        kept.add(flag);
      }
      valueFollows = found && paths.end() == flag.length();
    }
    return kept;
  }

  private List<String> parameters(StanSource source, Path folder) {
    StringBuilder info = new StringBuilder();
    stancCommand(folder, List.of("--info")).run(line -> info.append(line).append('\n'));
    List<String> names = new ArrayList<>();
    try {
      Json.read(info.toString()).required("parameters").fieldNames().forEachRemaining(names::add);
    } catch (IOException | IllegalArgumentException e) {
      throw new HierstackException(
          source.withUserNames("stanc --info did not list the parameters of 'model.stan'."), e);
    }
    return names;
  }

  private Outcome stanc(StanSource source, Path folder, List<String> flags) {
    Outcome outcome = stancCommand(folder, flags).run();
    if (outcome.succeeded()) {
      return outcome;
    }
    if (outcome.mentions("No space left")) {
      throw Scratch.cannotWrite(folder, new IOException("No space left on device"));
    }
    String message = source.withUserNames(String.join("\n", outcome.err()).strip());
    if (outcome.status() == 1) {
      throw new InputException(
          "Stan " + installation.release() + " refuses the program.\n" + message);
    }
    throw HierstackException.of(
        "%s failed with status %d.%s", installation.stanc(), outcome.status(), outcome.lastWords());
  }

  private Command stancCommand(Path folder, List<String> flags) {
    List<String> arguments = new ArrayList<>(flags);
    arguments.addAll(List.of("--include-paths=.", StanSource.MAIN));
    return new Command(host, folder, installation.stanc(), arguments);
  }

  private static String textOrNothing(Path file) throws IOException {
    return Files.isReadable(file) ? Files.readString(file, ISO_8859_1) : "";
  }
}
