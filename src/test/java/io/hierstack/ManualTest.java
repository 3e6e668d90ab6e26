package io.hierstack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.cli.Cli;
import io.hierstack.testing.JavaProgram;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the manual. Its {@code sh} blocks run in order, page by page, and so do its whole Java
 * programs. A {@code shell} block takes minutes, a network or outside data, so its commands are
 * only parsed.
 */
class ManualTest {
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");
  private static final Pattern PROGRAM = Pattern.compile("public class (\\w+)");
  private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

  @TempDir Path folder;

  /** JUnit warns of a link that leaves its folder. */
  @AfterEach
  void unlinkTheData() throws IOException {
    Files.deleteIfExists(folder.resolve("testdata"));
  }

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md"), Path.of("CONTRIBUTING.md")),
              docs.filter(Files::isRegularFile).sorted())
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  @Tag("cmdstan")
  void itsCommandsAndProgramsRun(Path page) throws Exception {
    Files.createSymbolicLink(folder.resolve("testdata"), Path.of("testdata").toAbsolutePath());
    Path launcher = Files.createDirectory(folder.resolve("scripts")).resolve("hierstack");
    String command =
        Cli.process(List.of("-XX:+UseSerialGC", "--add-modules=jdk.incubator.vector"))
            .command()
            .stream()
            .map(word -> "'" + word + "'")
            .collect(Collectors.joining(" "));
    Files.writeString(launcher, "#!/bin/sh\nexec " + command + " \"$@\"\n");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();

    for (String block : blocks(page, "sh")) {
      // That one is running now.
      String script = block.replace("scripts/test\n", "");
      ProcessBuilder shell =
          new ProcessBuilder("sh", "-ec", script)
              .directory(folder.toFile())
              .redirectErrorStream(true);
      shell
          .environment()
          .merge("PATH", launcher.getParent().toString(), (old, ours) -> ours + ":" + old);
      Process run = shell.start();
      String said = new String(run.getInputStream().readAllBytes(), UTF_8);
      assertThat(run.waitFor()).as("%s%s", block, said).isZero();
    }
    for (String block : blocks(page, "java")) {
      Matcher program = PROGRAM.matcher(block);
      // The tests in spark/ run the programs that need Spark.
      if (program.find() && !block.contains("org.apache.spark")) {
        Path source = Files.writeString(folder.resolve(program.group(1) + ".java"), block);
        String classPath = folder + File.pathSeparator + JavaProgram.CLASS_PATH;
        assertThat(JavaProgram.compile("-cp", classPath, source.toString())).isEmpty();
        assertThat(JavaProgram.run(folder, "-cp", classPath, program.group(1)))
            .containsPattern("\\d\\.\\d")
            .doesNotContain("NaN");
      }
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void itsOtherCommandsExist(Path page) throws IOException {
    for (String line :
        String.join("", blocks(page, "shell")).replace("\\\n", "").lines().toList()) {
      List<String> words =
          WORD.matcher(line.replaceFirst("\\s#.*", ""))
              .results()
              .map(word -> word.group(1) == null ? word.group() : word.group(1))
              .toList();
      if (line.startsWith("hierstack ")) {
        Cli.parse(words.subList(1, words.size()));
      }
      words.stream()
          .filter(word -> word.startsWith("scripts/"))
          .forEach(script -> assertThat(Path.of(script)).exists());
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void itsLinksLeadSomewhere(Path page) throws IOException {
    for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(HEADING.matcher(Files.readString(target)).results().map(ManualTest::anchor))
            .as(link.group())
            .contains(link.group(2));
      }
    }
  }

  private static String anchor(MatchResult heading) {
    return heading.group(1).toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
  }

  private static List<String> blocks(Path page, String language) throws IOException {
    return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
        .matcher(Files.readString(page))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
