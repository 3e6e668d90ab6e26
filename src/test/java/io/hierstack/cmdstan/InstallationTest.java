package io.hierstack.cmdstan;

import static io.hierstack.cmdstan.Fixtures.folderOfRelease;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.common.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InstallationTest {
  @TempDir Path home;

  private Host host() {
    return new Host(Map.of("HOME", home.toString()));
  }

  private Path installed(String name, String version) throws IOException {
    return folderOfRelease(home.resolve(".cmdstan/cmdstan-" + name), version);
  }

  private static String versionFound(Host host) {
    return Installation.find(host).orElseThrow().release().toString();
  }

  @Test
  void takesTheNewestByNumberWithCandidatesBelowTheirRelease() throws IOException {
    installed("2.9.0", "2.9.0");
    assertThat(Installation.find(host())).isEmpty();
    installed("2.36.0", "2.36.0");
    installed("2.100.0-rc2", "2.100.0");
    assertThat(versionFound(host())).isEqualTo("2.100.0-rc2");
    installed("2.100.0", "2.100.0");
    assertThat(versionFound(host())).isEqualTo("2.100.0");
  }

  @Test
  void prefersABuiltOneAndPassesOverAnUnfinishedOne() throws IOException {
    Files.createFile(installed("2.39.0", "2.39.0").resolve(Installation.INCOMPLETE));
    assertThat(Installation.find(host())).isEmpty();
    installed("2.38.0", "2.38.0");
    Path built = installed("2.30.1", "2.30.1");
    Files.createFile(Files.createDirectories(built.resolve("bin")).resolve("stanc"));
    Files.createFile(Files.createDirectories(built.resolve("src/cmdstan")).resolve("main.o"));
    assertThat(versionFound(host())).isEqualTo("2.30.1");
  }

  @Test
  void theVariableComesFirstAndCondaLast() throws IOException {
    folderOfRelease(home.resolve("conda/bin/cmdstan"), "2.33.1");
    Host conda = host().with("CONDA_PREFIX", home.resolve("conda").toString());
    assertThat(versionFound(conda)).isEqualTo("2.33.1");
    installed("2.31.0", "2.31.0");
    assertThat(versionFound(conda.with("CMDSTAN", ""))).isEqualTo("2.31.0");
    Path own = folderOfRelease(home.resolve("opt/cmdstan-2.28.2"), "2.28.2");
    assertThat(versionFound(conda.with("CMDSTAN", own.toString()))).isEqualTo("2.28.2");
    assertThat(versionFound(conda.with("CMDSTAN", own.getParent().toString()))).isEqualTo("2.28.2");
  }

  @Test
  void aWrongVariableIsAnErrorNotAReasonToTakeAnother() throws IOException {
    installed("2.36.0", "2.36.0");
    assertThatThrownBy(() -> Installation.find(host().with("CMDSTAN", home.toString())))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("CMDSTAN variable", "not a CmdStan folder");
    Path old = installed("2.26.1", "2.26.1");
    assertThatThrownBy(() -> CmdStan.at(old)).hasMessageContainingAll("2.26.1", "2.27.0 or later");
  }

  @Test
  void theCacheFollowsTheVariables() {
    assertThat(host().cache()).isEqualTo(home.resolve(".cache/hierstack"));
    Host xdg = host().with("XDG_CACHE_HOME", "/caches");
    assertThat(xdg.cache()).isEqualTo(Path.of("/caches/hierstack"));
    assertThat(xdg.with("HIERSTACK_CACHE", "/own").cache()).isEqualTo(Path.of("/own"));
  }
}
