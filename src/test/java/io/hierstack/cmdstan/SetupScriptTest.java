package io.hierstack.cmdstan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How scripts/common.sh meets the failures of apt, which a script plays here. */
@Tag("slow")
class SetupScriptTest {
  @TempDir Path folder;

  @Test
  void waitsForAptsLock() throws IOException {
    Outcome outcome =
        install(
            """
            [ -e waited ] && echo "$@" >> calls && exit
            touch waited
            echo 'E: Could not get lock /var/lib/apt/lists/lock. It is held by process 7' >&2
            exit 100""");
    assertThat(outcome.succeeded()).isTrue();
    assertThat(outcome.mentions("Waiting")).isTrue();
    assertThat(folder.resolve("calls")).content().containsSubsequence("update", "install", "make");
  }

  @Test
  void doesNotWaitOnOtherFailures() throws IOException {
    Outcome outcome = install("echo 'E: Unable to locate package' >&2; exit 100");
    assertThat(outcome.succeeded()).isFalse();
    assertThat(outcome.mentions("Unable to locate package")).isTrue();
  }

  private Outcome install(String apt) throws IOException {
    Fixtures.script(folder.resolve("apt-get"), apt);
    Fixtures.script(folder.resolve("sudo"), "exec \"$@\"");
    Host host = Host.current().with("PATH", folder + ":" + System.getenv("PATH"));
    String functions = Path.of("scripts/common.sh").toAbsolutePath().toString();
    List<String> arguments = List.of("-euc", "source \"$0\"; install_packages make", functions);
    return new Command(host, folder, host.tool("bash").orElseThrow(), arguments).run();
  }
}
