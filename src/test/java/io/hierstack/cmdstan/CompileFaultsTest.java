package io.hierstack.cmdstan;

import static io.hierstack.cmdstan.Fixtures.BRIEF;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.cli.Cli;
import io.hierstack.cli.Main;
import io.hierstack.common.HierstackException;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.draws.Draws;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.threads.Parallel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Things going wrong around real compiles, in a folder of links to the real CmdStan. */
@Tag("cmdstan")
class CompileFaultsTest {
  private static final String SIMULATION = "generated quantities { real u = uniform_rng(2, 3); }";

  @TempDir Path folder;
  private final Path real = CmdStan.require().home();
  private Path home;
  private Path cache;
  private Path program;
  private Host host;

  /** Compiles and runs the given program on four threads at once. */
  static final class FourAtOnce {
    public static void main(String[] args) {
      Progress notes =
          new Progress() {
            @Override
            public void report(String stage, long done, long total) {}

            @Override
            public void note(String message) {
              System.out.println(message);
            }
          };
      Parallel.forEach(
          4,
          4,
          () ->
              i -> {
                StanExecutable executable = CmdStan.require().compile(Path.of(args[0]), notes);
                Draws draws = executable.sample(Map.of(), BRIEF.withSeed(i), notes);
                long inRange = Arrays.stream(draws.column("u")).filter(u -> u > 2 && u < 3).count();
                System.out.println("drew " + inRange);
              });
    }
  }

  @BeforeEach
  void layOutFoldersWithAwkwardNames() throws IOException {
    home = folder.resolve("Cmd Stan (shared) [1]");
    cache = folder.resolve("my cache [x] & $y");
    mirror("", "bin", "make");
    mirror("bin");
    mirror("make", "program");
    Files.copy(
        real.resolve("make/program"),
        home.resolve("make/program"),
        StandardCopyOption.COPY_ATTRIBUTES);
    Path models = Files.createDirectory(folder.resolve("Ann's models, 100% [new]"));
    Files.writeString(models.resolve("the part.stan"), SIMULATION);
    program = Files.writeString(models.resolve("1 (a).stan"), "#include \"the part.stan\"\n");
    // The links lie outside any conda environment, and another compiler would need its own header.
    host =
        Installation.at(real)
            .withOwnTools(Host.current())
            .with("CMDSTAN", home.toString())
            .with("HIERSTACK_CACHE", cache.toString())
            .with("TMPDIR", Files.createDirectory(folder.resolve("temp files")).toString());
  }

  private void mirror(String part, String... except) throws IOException {
    Path copy = Files.createDirectories(home.resolve(part));
    try (Stream<Path> entries = Files.list(real.resolve(part))) {
      for (Path entry : entries.toList()) {
        if (!List.of(except).contains(entry.getFileName().toString())) {
          Files.createSymbolicLink(copy.resolve(entry.getFileName()), entry);
        }
      }
    }
  }

  /** JUnit would warn about each link that it deletes. */
  @AfterEach
  void removeLinks() throws IOException {
    setPermissions("rwxr-xr-x");
    AtomicOutput.deleteQuietly(home);
  }

  private void setPermissions(String permissions) throws IOException {
    for (String part : List.of("", "bin", "make", "make/program")) {
      Files.setPosixFilePermissions(
          home.resolve(part), PosixFilePermissions.fromString(permissions));
    }
  }

  /** Root ignores permissions, until it gives up the capability to. */
  private Process startObeyingPermissions(ProcessBuilder command) throws IOException {
    if (System.getProperty("user.name").equals("root")) {
      command
          .command()
          .addAll(
              0, List.of("setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"));
    }
    command.environment().putAll(host.variables());
    return command.redirectErrorStream(true).start();
  }

  private static String output(Process process, int status) throws IOException {
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.onExit().join().exitValue()).as(output).isEqualTo(status);
    return output;
  }

  private CmdStan cmdStan(Host changed) {
    return new CmdStan(changed, Installation.at(home));
  }

  private void assertNothingCached() throws IOException {
    try (Stream<Path> entries = Files.list(cache.resolve("programs"))) {
      assertThat(entries).allMatch(entry -> entry.toString().endsWith(".lock"));
    }
  }

  @Test
  void eightRunsFromTwoJvmsOnAReadOnlyCmdStanCompileOnce() throws IOException {
    setPermissions("r-xr-xr-x");
    List<Process> jvms = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      ProcessBuilder command = Cli.process(List.of(), program);
      Collections.replaceAll(command.command(), Main.class.getName(), FourAtOnce.class.getName());
      jvms.add(startObeyingPermissions(command));
    }
    String output = output(jvms.get(0), 0) + output(jvms.get(1), 0);
    assertThat(output).containsOnlyOnce("Compiling").contains("Waiting");
    assertThat(output.lines().filter("drew 200"::equals)).hasSize(8);
    assertThat(real.resolve("src/cmdstan").toFile().lastModified())
        .isLessThan(program.toFile().lastModified());

    // A cached program needs no tools, and the command line takes one without parameters.
    host = host.with("MAKE", "no-such-make");
    Path out = folder.resolve("draws [1]");
    assertThat(
            output(
                startObeyingPermissions(Cli.process(List.of(), "sample", program, "--out", out)),
                0))
        .contains("no parameters", "4 chains");
    assertThat(out.resolve("chain-4.csv")).isNotEmptyFile();
  }

  @Test
  void aHalfBuiltCmdStanIsFinishedFirst() throws IOException {
    Files.delete(home.resolve("bin/stanc"));
    assertThat(cmdStan(host).warnings()).singleElement().asString().contains("not fully built");
    assertThatThrownBy(() -> cmdStan(host).compile("model { oops }", Progress.NONE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("Syntax error");
    assertThat(cmdStan(host).warnings()).isEmpty();
  }

  @Test
  void aHalfBuiltReadOnlyCmdStanIsExplained() throws IOException {
    Files.delete(home.resolve("bin/stanc"));
    setPermissions("r-xr-xr-x");
    Path out = folder.resolve("out");
    Process jvm = startObeyingPermissions(Cli.process(List.of(), "sample", program, "--out", out));
    assertThat(output(jvm, 1)).contains("read-only", "hierstack cmdstan install");
    assertThat(out).doesNotExist();
  }

  @Test
  void missingToolsAreNamed() throws IOException {
    for (String tool : List.of("CXX", "MAKE")) {
      CmdStan lacking = cmdStan(host.with(tool, "no-such-g++"));
      assertThatThrownBy(() -> lacking.compile(SIMULATION, Progress.NONE))
          .isExactlyInstanceOf(HierstackException.class)
          .hasMessageContainingAll("'no-such-g++'", "not on the PATH", "--engine jvm");
      assertThat(lacking.warnings()).singleElement().asString().contains("no-such-g++");
    }
    assertNothingCached();
  }

  @Test
  void aCompilerThatFailsLeavesNothingInTheCache() throws IOException {
    Host wrong = host.with("CXXFLAGS", "--no-such-flag");
    assertThatThrownBy(() -> cmdStan(wrong).compile(SIMULATION, Progress.NONE))
        .isExactlyInstanceOf(HierstackException.class)
        .hasMessageContainingAll("Cannot compile", "no-such-flag");
    assertNothingCached();
  }

  @Test
  void anUnusableCacheNamesItsVariable() throws IOException {
    Files.createFile(cache);
    assertThatThrownBy(() -> cmdStan(host).compile(SIMULATION, Progress.NONE))
        .hasMessageContaining("Set HIERSTACK_CACHE");
  }

  @Test
  void anInterruptStopsMakeAndItsCompiler() throws IOException, InterruptedException {
    FutureTask<StanExecutable> compile =
        new FutureTask<>(() -> cmdStan(host).compile(SIMULATION, Progress.NONE));
    Thread worker = new Thread(compile);
    worker.start();
    Fixtures.await(
        () ->
            ProcessHandle.current()
                .descendants()
                .anyMatch(
                    child ->
                        child.info().commandLine().orElse("").matches(".*-cc1.*|.*cc1plus.*")));
    List<ProcessHandle> family =
        Fixtures.descendantsNamed(ProcessHandle.current(), "make").stream()
            .flatMap(make -> Stream.concat(Stream.of(make), make.descendants()))
            .toList();
    worker.interrupt();
    assertThatThrownBy(compile::get)
        .isInstanceOf(ExecutionException.class)
        .hasCauseInstanceOf(CancellationException.class);
    Fixtures.assertAllEnded(family);
    assertNothingCached();
  }
}
