package io.hierstack.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WarningTest {
  @Test
  void theManualGivesTheMeaningOfEveryKind() throws IOException {
    assertThat(Files.readAllLines(Path.of("docs/reference/warnings.md")))
        .filteredOn(line -> line.startsWith("| `"))
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(Warning.Kind.values())
                .map(kind -> "| `" + kind.code() + "` | " + kind.meaning() + " |")
                .toList());
  }

  @Test
  void aKindSurvivesItsCodeAndAnUnknownCodeIsKept() {
    for (Warning.Kind kind : Warning.Kind.values()) {
      assertThat(Warning.of(kind.code(), "doubt").reworded("fold 1: doubt").kind()).isEqualTo(kind);
    }
    assertThat(Warning.Kind.HIGH_PARETO_K.saying("doubt").code()).isEqualTo("high-pareto-k");
    Warning newer = Warning.of("of-a-later-release", "doubt");
    assertThat(newer.kind()).isEqualTo(Warning.Kind.OTHER);
    assertThat(newer.code()).isEqualTo("of-a-later-release");
  }
}
