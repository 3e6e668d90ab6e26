package io.hierstack.internal.threads;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.testing.JavaProgram;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParallelTest {
  @Test
  void aWorkerThatFillsTheHeapFailsItsCaller(@TempDir Path folder) throws Exception {
    Files.writeString(
        folder.resolve("Hoard.java"),
        """
        public class Hoard {
          static volatile Object[] held;

          public static void main(String[] args) {
            try {
              io.hierstack.internal.threads.Parallel.forEach(2, 2, () -> task -> {
                while (task == 0) {
                  held = new Object[] {held};
                }
              });
            } catch (OutOfMemoryError e) {
              held = null;
              System.out.print("told");
            }
          }
        }
        """);
    String source = folder.resolve("Hoard.java").toString();
    assertThat(JavaProgram.compile("-cp", JavaProgram.CLASS_PATH, source)).isEmpty();
    String path = JavaProgram.CLASS_PATH + File.pathSeparator + folder;
    assertThat(JavaProgram.run(folder, "-Xmx16m", "-cp", path, "Hoard")).isEqualTo("told");
  }
}
