package io.hierstack.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DrawFilesTest {
  @TempDir Path root;

  @BeforeEach
  void makeFiles() throws IOException {
    Path folder = Files.createDirectory(root.resolve("run [a=1]"));
    for (String name :
        List.of("m-1.csv", "m-10.csv", "m-2.csv", "n[x]-1.csv.gz", "log.txt", ".m-3.csv")) {
      Files.createFile(folder.resolve(name));
    }
  }

  @Test
  void expandsGlobsInNumericOrderUnderAnOddFolder() {
    assertThat(names("run [a=1]/m-*.csv")).containsExactly("m-1.csv", "m-2.csv", "m-10.csv");
    assertThat(names("run*/m-[12].csv")).containsExactly("m-1.csv", "m-2.csv");
    assertThat(names("run*/m-{2,10}.csv")).containsExactly("m-2.csv", "m-10.csv");
    assertThat(names("run [a=1]/n[x]-*")).containsExactly("n[x]-1.csv.gz");
  }

  @Test
  void aFolderStandsForItsCsvFiles() {
    assertThat(names("run [a=1]"))
        .containsExactly("m-1.csv", "m-2.csv", "m-10.csv", "n[x]-1.csv.gz");
  }

  @Test
  void keepsTheOrderOfModelsAndGathersARepeatedName() {
    String folder = root + "/run*/";
    var models =
        DrawFiles.expand(
            List.of("z=" + folder + "m-1.csv", "a=" + folder + "n*", "z=" + folder + "m-2.csv"));
    assertThat(models.keySet()).containsExactly("z", "a");
    assertThat(models.get("z")).hasSize(2);
  }

  @Test
  void explainsWhatItCannotExpand() {
    assertThatThrownBy(() -> names("run*/q[.csv")).hasMessageContaining("No file of draws matches");
    assertThatThrownBy(() -> DrawFiles.expand(List.of("chains.csv")))
        .hasMessageContaining("NAME=GLOB");
  }

  private List<String> names(String glob) {
    return DrawFiles.expand(List.of("m=" + root + "/" + glob)).get("m").stream()
        .map(path -> path.getFileName().toString())
        .toList();
  }
}
