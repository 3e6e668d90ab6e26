package io.hierstack.cmdstan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.common.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CacheKeyTest {
  @TempDir Path folder;

  private Path program(String place, String name, String nested) throws IOException {
    Path parts = Files.createDirectories(folder.resolve(place).resolve("my parts"));
    Files.writeString(parts.resolve("outer.stan"), "#include <inner.stan>\n");
    Files.writeString(parts.resolveSibling("inner.stan"), nested);
    return Files.writeString(parts.resolveSibling(name), "#include \"my parts/outer.stan\"\n");
  }

  private String key(Path program, String installation, Map<String, String> variables)
      throws IOException {
    Path home = Fixtures.folderOfRelease(folder.resolve(installation), "2.36.0");
    Host host = new Host(variables).with("HOME", folder.toString());
    return new ProgramCache(host, Installation.at(home)).key(StanSource.read(program));
  }

  @Test
  void dependsOnContentNotOnPlace() throws IOException {
    assertThat(key(program("a", "first.stan", "model {}"), "stan", Map.of()))
        .isEqualTo(key(program("b", "second.stan", "model {}"), "stan", Map.of("TERM", "dumb")));
  }

  @Test
  void changesWithIncludesFlagsAndInstallation() throws IOException {
    Path program = program("a", "m.stan", "model {}");
    String plain = key(program, "stan", Map.of());
    Files.writeString(
        Files.createDirectory(folder.resolve("stan/make")).resolve("local"), "STAN_THREADS=true");
    assertThat(
            List.of(
                plain,
                key(program, "stan", Map.of()),
                key(program, "other", Map.of()),
                key(program, "other", Map.of("CXXFLAGS", "-march=native")),
                key(program("b", "m.stan", "data {}"), "other", Map.of())))
        .doesNotHaveDuplicates();
  }

  @Test
  void directivesInCommentsAndStringsAreLeftAlone() {
    String text = "// #include a\n/* x\n#include b */ model { print(\"#include c $1\"); }";
    assertThat(StanSource.of("\uFEFF" + text).files()).isEqualTo(Map.of("model.stan", text));
  }

  @Test
  void aCycleEndsAndAMissingIncludeIsNamed() throws IOException {
    assertThat(StanSource.read(program("a", "m.stan", "#include inner.stan")).files()).hasSize(3);
    Path broken = program("b", "m.stan", "#include absent.stan");
    assertThatThrownBy(() -> StanSource.read(broken))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("absent.stan", "inner.stan includes");
  }
}
