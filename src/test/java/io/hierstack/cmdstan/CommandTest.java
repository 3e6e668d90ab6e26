package io.hierstack.cmdstan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.common.HierstackException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Shell scripts play the children that misbehave. */
class CommandTest {
  private static final String FAMILY = "sleep 600 & echo $!; echo $$; echo ready; wait";

  @TempDir Path folder;
  private final List<ProcessHandle> family = new ArrayList<>();

  private Command shell(String script, String... arguments) {
    List<String> words = new ArrayList<>(List.of("-c", script, "sh"));
    words.addAll(List.of(arguments));
    return new Command(Host.current(), folder, Path.of("/bin/sh"), words);
  }

  private Consumer<String> whenReady(Runnable action) {
    return line -> {
      if (line.equals("ready")) {
        action.run();
      } else {
        family.add(ProcessHandle.of(Long.parseLong(line)).orElseThrow());
      }
    };
  }

  @Test
  void passesArgumentsAsTheyAreAndGivesNoInput() {
    String[] odd = {"a b", "it's \"so\"", "${HOME} $(id) [1]*"};
    Outcome outcome = shell("cat; printf '%s\\n' \"$@\"; printf oops >&2; exit 3", odd).run();
    assertThat(outcome).isEqualTo(new Outcome(3, List.of(odd), List.of("oops")));
  }

  @Test
  void aFloodNeitherBlocksNorFillsMemory() {
    Outcome outcome =
        shell("{ echo first; seq 300000; head -c 20000000 /dev/zero; echo; echo last; } >&2").run();
    assertThat(outcome.err())
        .hasSize(401)
        .startsWith("first")
        .contains("[299,603 lines left out]")
        .endsWith("last");
  }

  @Test
  void anInterruptKillsGrandchildrenThatIgnoreAPoliteSignal() throws InterruptedException {
    Thread caller = Thread.currentThread();
    assertThatThrownBy(() -> shell("trap '' TERM; " + FAMILY).run(whenReady(caller::interrupt)))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    Fixtures.assertAllEnded(family);
  }

  @Test
  void aListenerThatThrowsStopsTheChild() throws InterruptedException {
    RuntimeException failure = new IllegalStateException();
    Runnable fail =
        () -> {
          throw failure;
        };
    assertThatThrownBy(() -> shell(FAMILY).run(whenReady(fail))).isSameAs(failure);
    Fixtures.assertAllEnded(family);
  }

  @Test
  void aChildThatHangsIsStoppedAtTheDeadline() {
    Deadline deadline = Deadline.after(Duration.ofMillis(200));
    assertThatThrownBy(() -> shell("exec sleep 600").run(line -> {}, deadline))
        .hasMessageContaining("within 0.2 s");
    assertThat(Fixtures.descendantsNamed(ProcessHandle.current(), "sleep")).isEmpty();
  }

  @Test
  void aMissingProgramIsNamed() {
    Command missing = new Command(Host.current(), folder, folder.resolve("absent"), List.of());
    assertThatThrownBy(missing::run)
        .isInstanceOf(HierstackException.class)
        .hasMessageContainingAll("Cannot run", "absent");
  }
}
