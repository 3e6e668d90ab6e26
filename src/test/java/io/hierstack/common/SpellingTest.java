package io.hierstack.common;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpellingTest {
  private static final Pattern LITERAL = Pattern.compile("\"((?:[^\"\\\\\\n]++|\\\\.)*+)\"");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          --missing-models renormalise shares|missing_models="renormalise" shares|missingModels(RENORMALISE) shares|setMissingModels("renormalise") shares
          add --group site.|add group="site".|add group("site").|add setGroupCol("site").
          Try --warmup 20 --draws 40.|Try warmup=20 draws=40.|Try withWarmup(20) withDraws(40).|Try setWarmup(20) setDraws(40).
          --models can omit it|models can omit it|models() can omit it|setModels() can omit it
          with --outcome COLUMN.|with outcome=COLUMN.|with outcome(COLUMN).|with setLabelCol(COLUMN).
          Add --no-counts|Add counts=False|Add counts(false)|Add setCounts(false)
          --positive 'a b' is no|positive="a b" is no|positive("a b") is no|setPositive("a b") is no
          a row's --seed and a model's|a row's seed and a model's|a row's seed() and a model's|a row's setSeed() and a model's
          """)
  void spellsOptions(String message, String python, String java, String spark) {
    assertThat(Spelling.PYTHON.respell(message)).isEqualTo(python);
    assertThat(Spelling.JAVA.respell(message)).isEqualTo(java);
    assertThat(Spelling.SPARK.respell(message)).isEqualTo(spark);
  }

  @ParameterizedTest
  @CsvSource({
    "PYTHON, Use hierstack.compare(folds=10).",
    "JAVA, Use Compare with crossValidate(10).",
    "SPARK, Use Compare with crossValidate(10)."
  })
  void spellsCommands(Spelling spelling, String expected) {
    assertThat(spelling.respell("Use 'hierstack compare --folds 10'.")).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Column '--group' and \"--seed 1\" hold 'it's --by $1'.",
        "Run xcode-select --install, or name it in --add-modules.",
        "Cannot read a--seed, out/--seed or --seed.csv.",
        "Run 'hierstack cmdstan install'."
      })
  void leavesQuotedTextAndForeignFlags(String message) {
    for (Spelling spelling : Spelling.values()) {
      assertThat(spelling.respell(message)).isEqualTo(message);
    }
  }

  /** A new flag in a message fails here until {@link Spelling} knows it. */
  @ParameterizedTest
  @EnumSource
  void noFlagOrCommandIsLeftInTheLibrarysMessages(Spelling spelling) throws IOException {
    List<String> messages = libraryTexts().stream().filter(text -> text.contains(" ")).toList();
    assertThat(messages.stream().filter(text -> text.contains(" --"))).hasSizeGreaterThan(50);
    assertThat(messages.stream().map(spelling::respell))
        .filteredOn(text -> text.matches(".*((?<![\\w-])--[a-z]|'hierstack (?!cmdstan)).*"))
        .filteredOn(text -> !text.matches(".*(xcode-select|--add-modules|stanc --|--from FILE).*"))
        .isEmpty();
  }

  /** The string literals outside the command line's own code, with those joined by + made one. */
  private static List<String> libraryTexts() throws IOException {
    List<String> texts = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.toString().matches(".*\\W(cli|experiments|Spelling)\\W.*")) {
          String source =
              Files.readString(file)
                  .replaceAll("\"\\s*\\+\\s*\"", "")
                  .replaceAll("'\"\\s*\\+\\s*\\w+\\s*\\+\\s*\"'", "'x'");
          LITERAL.matcher(source).results().forEach(found -> texts.add(found.group(1)));
        }
      }
    }
    return texts;
  }
}
