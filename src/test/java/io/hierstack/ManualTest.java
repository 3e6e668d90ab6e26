package io.hierstack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.cli.Cli;
import io.hierstack.testing.JavaProgram;
import io.hierstack.testing.Launcher;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the manual. Its {@code sh} blocks run in order, page by page, and so do its whole Java
 * programs. Each line of the README's {@code text} block must be among what they print. A {@code
 * shell} block takes minutes, a network or outside data, so its commands are only parsed.
 */
class ManualTest {
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");
  private static final Pattern PROGRAM = Pattern.compile("public class (\\w+)");
  private static final Pattern WORD = Pattern.compile("'([^']*)'|(\\S+)");

  private static final Pattern FIGURE = Pattern.compile("-?\\d+\\.\\d+");

  @TempDir Path folder;

  /** JUnit warns of a link that leaves its folder. */
  @AfterEach
  void unlinkTheData() throws IOException {
    Files.deleteIfExists(folder.resolve("testdata"));
  }

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md"), Path.of("CONTRIBUTING.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  @Tag("cmdstan")
  void itsCommandsAndProgramsRun(Path page) throws Exception {
    Files.createSymbolicLink(folder.resolve("testdata"), Path.of("testdata").toAbsolutePath());
    Path launcher = Launcher.install(folder);
    Files.createSymbolicLink(
        Files.createDirectory(folder.resolve("scripts")).resolve("hierstack"), launcher);
    List<String> printed = new ArrayList<>();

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
      shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
      Process run = shell.start();
      String said = new String(run.getInputStream().readAllBytes(), UTF_8);
      assertThat(run.waitFor()).as("%s%s", block, said).isZero();
      printed.addAll(said.lines().toList());
    }
    if (page.equals(Path.of("README.md"))) {
      for (String shown : String.join("", blocks(page, "text")).lines().toList()) {
        assertThat(printed).as(shown).anyMatch(line -> saysTheSame(shown, line));
      }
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

  /**
   * The same words, and figures within 2% or four units of the last digit shown. Processors round
   * differently, so their samplers take different paths.
   */
  private static boolean saysTheSame(String shown, String printed) {
    Iterator<MatchResult> actual = FIGURE.matcher(printed).results().iterator();
    return words(shown).equals(words(printed))
        && FIGURE
            .matcher(shown)
            .results()
            .map(figure -> new BigDecimal(figure.group()))
            .allMatch(
                figure ->
                    Math.abs(figure.doubleValue() - Double.parseDouble(actual.next().group()))
                        <= Math.max(
                            0.02 * Math.abs(figure.doubleValue()), 4 * figure.ulp().doubleValue()));
  }

  private static String words(String line) {
    return FIGURE.matcher(line).replaceAll("0").strip().replaceAll(" +", " ");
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
