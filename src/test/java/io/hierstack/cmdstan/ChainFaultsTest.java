package io.hierstack.cmdstan;

import static io.hierstack.cmdstan.Fixtures.ARSENIC;
import static io.hierstack.cmdstan.Fixtures.BRIEF;
import static io.hierstack.cmdstan.Fixtures.ENDLESS;
import static io.hierstack.cmdstan.Fixtures.LOGISTIC;
import static io.hierstack.cmdstan.Fixtures.THREE_ROWS;
import static io.hierstack.cmdstan.Fixtures.descendantsNamed;
import static io.hierstack.cmdstan.Fixtures.logistic;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.cli.Cli;
import io.hierstack.cli.Main;
import io.hierstack.common.HierstackException;
import io.hierstack.common.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Things going wrong around real chains. */
@Tag("cmdstan")
class ChainFaultsTest {
  @TempDir Path folder;

  /** A program that uses the library and exits in mid-run, when its standard input closes. */
  static final class Impatient {
    public static void main(String[] args) throws IOException {
      new Thread(
              () -> {
                Path out = Path.of(args[0]);
                logistic().sampleInto(out, ARSENIC, ENDLESS, Progress.NONE);
              })
          .start();
      System.in.readAllBytes();
      System.exit(0);
    }
  }

  private static List<ProcessHandle> ownChains() {
    return descendantsNamed(ProcessHandle.current(), "model");
  }

  /** The real program, started by a shell after these commands. */
  private StanExecutable after(String commands) throws IOException {
    Path scratch = Files.createDirectory(folder.resolve("scratch"));
    Host host =
        Host.current()
            .with("REAL", Fixtures.logisticFile().toString())
            .with("TMPDIR", scratch.toString());
    Path script = Fixtures.script(folder.resolve("wrapper"), commands + "\nexec \"$REAL\" \"$@\"");
    return Fixtures.executable(host, script, "alpha", "beta");
  }

  @AfterEach
  void noChainIsLeft() {
    assertThat(ownChains()).isEmpty();
  }

  @Test
  void noMoreChainsRunAtOnceThanThereAreCores() {
    int cores = Runtime.getRuntime().availableProcessors();
    AtomicInteger most = new AtomicInteger();
    Progress counting =
        (stage, done, total) -> {
          if (done % 2000 < 200) {
            most.accumulateAndGet(ownChains().size(), Math::max);
          }
        };
    logistic().sample(THREE_ROWS, BRIEF.withChains(cores + 2).withWarmup(5000), counting);
    assertThat(most.get()).isBetween(1, cores);
  }

  @Test
  void aKilledChainStopsTheOthers() {
    AtomicBoolean killed = new AtomicBoolean();
    Progress killer =
        (stage, done, total) -> {
          if (!killed.getAndSet(true)) {
            ownChains().get(0).destroyForcibly();
          }
        };
    assertThatThrownBy(() -> logistic().sample(THREE_ROWS, ENDLESS, killer))
        .isExactlyInstanceOf(HierstackException.class)
        .hasMessageContainingAll("was killed by signal 9", "memory");
  }

  @Test
  void aChainThatHangsIsStoppedAndLeavesNoFiles() throws IOException {
    StanExecutable frozen = after("kill -STOP $$").withTimeout(Duration.ofMillis(500));
    assertThatThrownBy(() -> frozen.sample(THREE_ROWS, BRIEF, Progress.NONE))
        .hasMessageContaining("did not finish within 0.5 s");
    assertThat(ProcessHandle.current().children())
        .noneMatch(child -> child.info().commandLine().orElse("").contains("wrapper"));
    assertThat(folder.resolve("scratch")).isEmptyDirectory();
  }

  @Test
  void aChainThatFloodsStandardErrorStillFinishesWithASmallLog() throws IOException {
    StanExecutable noisy = after("yes 'Informational Message: rejected' | head -n 1000000 >&2");
    Path out = folder.resolve("out");
    assertThat(noisy.sampleInto(out, ARSENIC, BRIEF, Progress.NONE)).hasSize(2);
    assertThat(Files.size(out.resolve("chain-1.log"))).isLessThan(50_000);
  }

  /** Under a file size limit writes fail part-way, as on a full disk, and no mount is needed. */
  @Test
  void aFullDiskIsNamed() throws IOException {
    StanExecutable cramped = after("trap '' XFSZ; ulimit -f 16");
    assertThatThrownBy(() -> cramped.sample(THREE_ROWS, BRIEF, Progress.NONE))
        .isExactlyInstanceOf(HierstackException.class)
        .hasMessageContaining("disk");
  }

  /** Older releases do not check their writes. */
  @Test
  void aFullDiskIsNoticedEvenIfCmdStanExitsHappily() throws IOException {
    StanExecutable cramped = after("trap '' XFSZ; ulimit -f 16; \"$REAL\" \"$@\"; exit 0");
    assertThatThrownBy(() -> cramped.sample(THREE_ROWS, BRIEF, Progress.NONE))
        .isExactlyInstanceOf(HierstackException.class)
        .hasMessageContainingAll("of 100 draws", "disk");
  }

  @Test
  void controlCLeavesNoOrphansAndNoOutput() throws IOException, InterruptedException {
    logistic();
    ProcessBuilder command =
        Cli.process(
            List.of(),
            "sample",
            LOGISTIC,
            "--data",
            ARSENIC,
            "--warmup",
            1_000_000,
            "--out",
            folder.resolve("out"));
    // A build that runs in the background inherits an ignored SIGINT.
    command.command().addAll(0, List.of("env", "--default-signal=INT"));
    Process jvm = command.start();
    List<ProcessHandle> chains = awaitChains(jvm);
    new ProcessBuilder("sh", "-c", "kill -INT " + jvm.pid()).start().waitFor();
    assertThat(jvm.waitFor()).isEqualTo(130);
    assertThat(chains).noneMatch(ProcessHandle::isAlive);
    assertThat(jvm.getErrorStream()).asString(UTF_8).contains("Interrupted.");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aLibraryUsersExitLeavesNoOrphans() throws IOException, InterruptedException {
    logistic();
    ProcessBuilder command = Cli.process(List.of(), folder);
    Collections.replaceAll(command.command(), Main.class.getName(), Impatient.class.getName());
    Process jvm = command.start();
    List<ProcessHandle> chains = awaitChains(jvm);
    jvm.getOutputStream().close();
    assertThat(jvm.waitFor()).isZero();
    assertThat(chains).noneMatch(ProcessHandle::isAlive);
  }

  private static List<ProcessHandle> awaitChains(Process jvm) throws InterruptedException {
    int expected = Math.min(2, Runtime.getRuntime().availableProcessors());
    Fixtures.await(
        () -> !jvm.isAlive() || descendantsNamed(jvm.toHandle(), "model").size() >= expected);
    List<ProcessHandle> chains = descendantsNamed(jvm.toHandle(), "model");
    assertThat(chains).isNotEmpty();
    return chains;
  }
}
