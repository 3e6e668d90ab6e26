package io.hierstack.cmdstan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A snapshot of a program and of all that it includes. The files get plain names, so neither the
 * build nor the cache depends on where the user keeps them; line numbers stay as they were.
 */
final class StanSource {
  static final String MAIN = "model.stan";

  /** Comments and strings are matched too, so that a directive inside one is passed over. */
  private static final Pattern INCLUDE =
      Pattern.compile(
          "//[^\\n]*|(?s:/\\*.*?\\*/)|\"[^\"\\n]*\""
              + "|#include(\\s+)(?:\"([^\"\\n]*)\"|<([^>\\n]*)>|(\\S+))");

  private static final Pattern PLAIN_NAME =
      Pattern.compile("(?<='|#include )(?:\\./)?((?:model|include\\d+)\\.stan)\\b");

  private final Path folder;
  private final Map<String, String> files = new TreeMap<>();
  private final Map<String, String> userNames = new HashMap<>();
  private final Map<Path, String> plainNames = new HashMap<>();

  private StanSource(String name, String program, Path folder) {
    this.folder = folder;
    add(MAIN, name, program);
  }

  /** Its includes are looked up in the working directory. */
  static StanSource of(String program) {
    return new StanSource(MAIN, program, Path.of(""));
  }

  /** Its includes, nested ones too, are looked up in its folder, as the other interfaces do. */
  static StanSource read(Path file) {
    return new StanSource(file.toString(), text(file, ""), file.resolveSibling(""));
  }

  /** The text of each file, by its plain name. */
  Map<String, String> files() {
    return files;
  }

  /** One of Stan's messages, with the file names that the user knows. */
  String withUserNames(String message) {
    return PLAIN_NAME
        .matcher(message)
        .replaceAll(
            name -> Matcher.quoteReplacement(userNames.getOrDefault(name.group(1), name.group())));
  }

  private void add(String plainName, String userName, String text) {
    userNames.put(plainName, userName);
    String withoutBom = text.startsWith("\uFEFF") ? text.substring(1) : text;
    files.put(
        plainName,
        INCLUDE
            .matcher(withoutBom)
            .replaceAll(match -> Matcher.quoteReplacement(rewrite(match, userName))));
  }

  private String rewrite(MatchResult match, String includer) {
    for (int spelling = 2; spelling <= match.groupCount(); spelling++) {
      if (match.group(spelling) != null) {
        return "#include" + match.group(1) + include(match.group(spelling), includer);
      }
    }
    return match.group();
  }

  private String include(String name, String includer) {
    Path file = folder.resolve(name);
    Path identity = file.toAbsolutePath().normalize();
    String plainName = plainNames.get(identity);
    if (plainName == null) {
      plainName = "include" + (plainNames.size() + 1) + ".stan";
      plainNames.put(identity, plainName);
      add(plainName, file.toString(), text(file, ", which " + includer + " includes"));
    }
    return plainName;
  }

  private static String text(Path file, String role) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      String reason = Files.exists(file) ? "it is not a readable file" : "there is no such file";
      throw new InputException(Text.format("Cannot read %s%s: %s.", file, role, reason), e);
    }
  }
}
