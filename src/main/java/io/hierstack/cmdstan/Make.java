package io.hierstack.cmdstan;

import io.hierstack.common.HierstackException;
import io.hierstack.common.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

/** CmdStan's makefile: builds the installation's shared parts, and programs against them. */
record Make(Host host, Installation installation) {
  private static final String GET_TOOLS =
      "Install make and a C++ compiler (Debian and Ubuntu: apt install g++ make; macOS:"
          + " xcode-select --install; Windows: Rtools, on the PATH). Stacking itself needs"
          + " neither with --engine jvm.";
  private static final Pattern COMPILER_ERROR = Pattern.compile("\\berror\\b|\\*\\*\\*");

  /** Each of the larger files takes the compiler up to 2 GB. */
  private static final int MOST_JOBS = 4;

  /** About how many objects a build makes; only the progress display depends on it. */
  private static final int OBJECTS_IN_A_BUILD = 110;

  /** From this release on, a file of dependencies says when the precompiled header is stale. */
  private static final String TRACKS_HEADER = "2.36";

  /** CmdStan reads that file only for a goal that has a Stan file, and ours have none. */
  private static final String READ_HEADER_DEPENDENCIES =
      "-include $(patsubst %.hpp.gch,%.d,$(PRECOMPILED_MODEL_HEADER))\n";

  /** Before this release, the libraries build on Windows only with mingw32-make. */
  private static final String PLAIN_MAKE_ON_WINDOWS = "2.35";

  Make {
    host = installation.withOwnTools(host);
  }

  static String usualName(Release release, boolean onWindows) {
    return onWindows && release.isBefore(PLAIN_MAKE_ON_WINDOWS) ? "mingw32-make" : "make";
  }

  static Path require(Host host, Release release) {
    String name = host.variable("MAKE").orElse(usualName(release, Host.WINDOWS));
    return host.tool(name)
        .orElseThrow(
            () -> new HierstackException("'" + name + "' is not on the PATH. " + GET_TOOLS));
  }

  /** Why make could not compile anything, if that is so. */
  Optional<String> missingTool() {
    try {
      requireCompiler();
      return Optional.empty();
    } catch (HierstackException e) {
      return Optional.ofNullable(e.getMessage());
    }
  }

  /** The words of a make variable, after make/local and the environment have had their say. */
  List<String> variable(String name) {
    // Given a goal in the usual way, newer makefiles first run the compiler to list dependencies.
    // Their rule for the precompiled header does not even parse when the compiler is missing.
    Outcome outcome =
        command("--silent", "PRECOMPILED_HEADERS=false", ".DEFAULT_GOAL=print-" + name).run();
    String prefix = name + " =";
    return outcome.out().stream()
        .filter(line -> line.startsWith(prefix))
        .findFirst()
        .map(line -> line.substring(prefix.length()).split("\\s+"))
        .map(words -> Arrays.stream(words).filter(word -> !word.isEmpty()).toList())
        .orElseThrow(() -> failure("Cannot read the makefile of", outcome));
  }

  /**
   * Builds whatever the installation still lacks. Afterwards compiling a program only reads from
   * it, so several programs can be compiled at once.
   */
  void build(Progress progress) {
    requireCompiler();
    // Locking a file that is already there leaves no trace in the installation.
    Path lock = installation.home().resolve("make/program");
    Outcome outcome;
    try {
      outcome =
          Files.isWritable(lock)
              ? Exclusive.run(lock, () -> {}, () -> runBuild(progress))
              : runBuild(progress);
    } catch (IOException e) {
      throw Scratch.cannotWrite(installation.home(), e);
    }
    if (!outcome.succeeded()) {
      throw failure("Cannot build", outcome);
    }
  }

  /** Compiles the C++ file that has the executable's name and the extension .hpp. */
  void compile(Path executable) {
    Outcome outcome = command(forMake(executable)).run();
    if (!outcome.succeeded() || !Files.isRegularFile(executable)) {
      throw failure("Cannot compile the Stan program with", outcome);
    }
  }

  private Outcome runBuild(Progress progress) {
    if (!installation.isBuilt()) {
      progress.note("Building CmdStan " + installation.release() + "; this takes a few minutes.");
    }
    int jobs = Math.min(MOST_JOBS, Runtime.getRuntime().availableProcessors());
    if (installation.release().isBefore(TRACKS_HEADER) || !Files.isWritable(installation.home())) {
      return runShowing(progress, command("-j" + jobs, "build"));
    }
    try (Scratch scratch = Scratch.forMake(host)) {
      String more = forMake(scratch.write("header.mk", READ_HEADER_DEPENDENCIES));
      return runShowing(progress, command("-f", "makefile", "-f", more, "-j" + jobs, "build"));
    }
  }

  private static String forMake(Path path) {
    return path.toString().replace('\\', '/');
  }

  private static Outcome runShowing(Progress progress, Command build) {
    AtomicInteger objects = new AtomicInteger();
    return build.run(
        line -> {
          if (line.contains(" -c ")) {
            int done = Math.min(objects.incrementAndGet(), OBJECTS_IN_A_BUILD - 1);
            progress.report("Building CmdStan", done, OBJECTS_IN_A_BUILD);
          }
        });
  }

  private void requireCompiler() {
    String compiler = variable("CXX").stream().findFirst().orElse("g++");
    if (host.tool(compiler).isEmpty()) {
      throw new HierstackException(
          "CmdStan's C++ compiler, '" + compiler + "', is not on the PATH. " + GET_TOOLS);
    }
  }

  private Command command(String... arguments) {
    // The flags of a make that started this JVM are not meant for CmdStan's.
    return new Command(
        host.with("MAKEFLAGS", ""),
        installation.home(),
        require(host, installation.release()),
        List.of(arguments));
  }

  private HierstackException failure(String action, Outcome outcome) {
    List<String> errors = new ArrayList<>(outcome.err());
    errors.removeIf(line -> !COMPILER_ERROR.matcher(line).find());
    boolean lostInWarnings = outcome.err().size() > 50 && errors.size() > 1;
    return HierstackException.of(
        "%s CmdStan %s at %s. %s%s",
        action,
        installation.release(),
        installation.home(),
        remedy(outcome),
        lostInWarnings ? Outcome.quote(errors) : outcome.lastWords());
  }

  private String remedy(Outcome outcome) {
    if (outcome.mentions("No space left") || outcome.mentions("quota exceeded")) {
      return "The disk is full: free some space there and in the temporary folder.";
    }
    if (outcome.mentions("Killed signal") || outcome.mentions("memory exhausted")) {
      return "The compiler ran out of memory; it needs about 2 GB.";
    }
    if (outcome.mentions("Read-only file system") || !Files.isWritable(installation.home())) {
      return "The folder is read-only. If it is not fully built, ask its owner to run 'make build'"
          + " there, or get your own with 'hierstack cmdstan install'.";
    }
    return "If the compiler or its flags have changed, run 'make clean-all' and 'make build'"
        + " there.";
  }
}
