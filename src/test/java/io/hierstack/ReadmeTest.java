package io.hierstack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadmeTest {
  private static final Path README = Path.of("README.md");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:|#)([^)#]+)");

  @Test
  @Tag("slow")
  void theJavaExampleCompilesAndRuns(@TempDir Path folder) throws Exception {
    String example = Files.readString(README).split("```java\\R", 2)[1].split("```", 2)[0];
    Path source = Files.writeString(folder.resolve("Example.java"), example);
    String classPath = folder + File.pathSeparator + System.getProperty("java.class.path");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-cp", classPath, source.toString()))
        .isZero();

    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process run = new ProcessBuilder(java, "-cp", classPath, "Example").start();
    assertThat(new String(run.getInputStream().readAllBytes(), UTF_8)).startsWith("elpd -1267.");
    assertThat(run.getErrorStream()).isEmpty();
    assertThat(run.waitFor()).isZero();
  }

  @Test
  void everyLinkInTheManualLeadsToAFile() throws IOException {
    List<Path> pages;
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      pages = Stream.concat(Stream.of(README), docs.filter(Files::isRegularFile)).toList();
    }
    for (Path page : pages) {
      assertThat(LINK.matcher(Files.readString(page)).results())
          .as(page.toString())
          .allSatisfy(link -> assertThat(page.resolveSibling(link.group(1))).exists());
    }
  }
}
