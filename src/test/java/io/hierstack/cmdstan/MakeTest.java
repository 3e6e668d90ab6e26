package io.hierstack.cmdstan;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.common.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is asked of make and stanc. */
class MakeTest {
  /** As in CmdStan 2.36, only the dependency file ties the header to the system's own headers. */
  private static final String MAKEFILE =
      """
      CMDSTAN_VERSION := 2.36.0
      PRECOMPILED_MODEL_HEADER = header.hpp.gch
      build: $(PRECOMPILED_MODEL_HEADER)
      header.hpp.gch: ; cp system.h $@
      header.d: ; echo 'header.hpp.gch: system.h' > $@
      print-%: ; @echo $* = $($*)
      """;

  @TempDir Path folder;

  @Test
  @Tag("cmdstan")
  void aStalePrecompiledHeaderIsRebuilt() throws IOException {
    Files.writeString(folder.resolve("makefile"), MAKEFILE);
    Files.writeString(folder.resolve("system.h"), "updated");
    Path header = Files.writeString(folder.resolve("header.hpp.gch"), "stale");
    Files.setLastModifiedTime(header, FileTime.from(Instant.parse("2020-01-01T00:00:00Z")));
    new Make(Host.current(), Installation.at(folder)).build(Progress.NONE);
    assertThat(header).hasContent("updated");
  }

  @Test
  void mingwMakeIsForOldReleasesOnWindowsAlone() {
    Release old = Release.parse("2.34.1").orElseThrow();
    assertThat(Make.usualName(old, true)).isEqualTo("mingw32-make");
    assertThat(Make.usualName(old, false)).isEqualTo("make");
    assertThat(Make.usualName(Release.parse("2.35.0").orElseThrow(), true)).isEqualTo("make");
  }

  @Test
  void aCondaEnvironmentLendsItsToolsWithoutBeingActive() throws IOException {
    Path prefix = folder.resolve(".cmdstan/conda");
    Path home = Fixtures.folderOfRelease(prefix.resolve("bin/cmdstan"), "2.39.0");
    Files.createDirectory(prefix.resolve("conda-meta"));
    Path make = Fixtures.script(home.resolveSibling("make"), "");
    Path compiler = Fixtures.script(home.resolveSibling("x86_64-conda-linux-gnu-g++"), "");
    Host bare = new Host(Map.of("HOME", folder.toString()));

    Installation found = Installation.find(bare).orElseThrow();
    Host host = new Make(bare, found).host();
    assertThat(Make.require(host, found.release())).isEqualTo(make);
    assertThat(host.variable("CXX").flatMap(host::tool)).contains(compiler);
    assertThat(new Make(bare.with("CXX", "mine"), found).host().variable("CXX")).contains("mine");
  }

  @Test
  void includePathsOfMakeLocalAreDroppedInEverySpelling() {
    String flags = "--O1 --include-paths=a,b --include_paths c -Id --warn-pedantic -I e --name=m";
    assertThat(ProgramCache.withoutIncludePaths(List.of(flags.split(" "))))
        .containsExactly("--O1", "--warn-pedantic", "--name=m");
  }
}
