package io.hierstack.cmdstan;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.common.Progress;
import io.hierstack.draws.SamplerSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;

/** What the driver's tests share. */
final class Fixtures {
  static final Path LOGISTIC = Path.of("testdata/example/logistic.stan");
  static final Path ARSENIC = Path.of("testdata/example/arsenic.json");
  static final SamplerSettings BRIEF =
      SamplerSettings.defaults().withChains(2).withWarmup(100).withDraws(100);
  static final SamplerSettings ENDLESS = BRIEF.withWarmup(1_000_000);
  static final double[][] X = {{0.5, -1}, {-1.5, 0.25}, {2, 3}};
  static final int[] Y = {1, 0, 0};
  static final Map<String, Object> THREE_ROWS =
      Map.of("N", 3, "P", 2, "X", X, "y", Y, "N_new", 0, "X_new", new double[0][]);

  private Fixtures() {}

  static StanExecutable logistic() {
    return CmdStan.require().compile(LOGISTIC, Progress.NONE);
  }

  /** The compiled example's own file. */
  static Path logisticFile() throws IOException {
    logistic();
    Host host = Host.current();
    ProgramCache cache = new ProgramCache(host, Installation.find(host).orElseThrow());
    return host.cache().resolve("programs/" + cache.key(StanSource.read(LOGISTIC)) + "/model");
  }

  static StanExecutable executable(Host host, Path file, String... parameters) {
    Runner runner = new Runner(host, file, UnaryOperator.identity(), Deadline.NONE);
    return new StanExecutable(
        runner, List.of(parameters), List.of(), Deadline.UNLIMITED, OptionalDouble.empty());
  }

  static Path script(Path file, String body) throws IOException {
    Files.writeString(file, "#!/bin/sh\n" + body + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
    return file;
  }

  /** A folder that has only what identifies a release. */
  static Path folderOfRelease(Path folder, String version) throws IOException {
    Files.createDirectories(folder);
    Files.writeString(folder.resolve("makefile"), "help:\nCMDSTAN_VERSION := " + version + "\n");
    return folder.toRealPath();
  }

  static void await(BooleanSupplier condition) throws InterruptedException {
    Deadline deadline = Deadline.after(Duration.ofMinutes(3));
    while (!condition.getAsBoolean()) {
      assertThat(deadline.nanosLeft()).as("time left to wait").isPositive();
      Thread.sleep(20);
    }
  }

  /** A process that has ended but that nobody has reaped has no command. */
  static void assertAllEnded(Collection<ProcessHandle> processes) throws InterruptedException {
    assertThat(processes).isNotEmpty();
    await(() -> processes.stream().noneMatch(p -> p.isAlive() && p.info().command().isPresent()));
  }

  static List<ProcessHandle> descendantsNamed(ProcessHandle parent, String name) {
    return parent
        .descendants()
        .filter(child -> child.info().command().orElse("").endsWith("/" + name))
        .toList();
  }
}
