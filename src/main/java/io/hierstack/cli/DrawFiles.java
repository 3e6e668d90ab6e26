package io.hierstack.cli;

import io.hierstack.common.InputException;
import io.hierstack.internal.strings.Text;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Turns {@code --model NAME=GLOB} arguments into files, since a shell leaves them unexpanded. */
final class DrawFiles {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
  private static final Pattern SEPARATOR =
      Pattern.compile("[/" + Pattern.quote(File.separator) + "]");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,18}");

  private static final List<String> KINDS =
      List.of("\\.csv(\\.gz)?", "\\.nc", "\\.rds", "\\.np[yz]", "\\.parquet", "chain\\d+\\.txt");

  /** chain-2 comes before chain-10. */
  private static final Comparator<Path> NATURAL_ORDER =
      Comparator.comparing(
          path ->
              NUMBER
                  .matcher(path.toString())
                  .replaceAll(number -> Text.format("%019d", Long.parseLong(number.group()))));

  private DrawFiles() {}

  /** Each model's files, in the order given. A name that is repeated gathers more files. */
  static Map<String, List<Path>> expand(List<String> nameEqualsGlob) {
    Map<String, List<Path>> models = new LinkedHashMap<>();
    for (String argument : nameEqualsGlob) {
      int equals = argument.indexOf('=');
      String name = argument.substring(0, Math.max(equals, 0)).strip();
      if (name.isEmpty() || equals + 1 == argument.length()) {
        throw InputException.of(
            "--model takes NAME=GLOB, as in --model 'poisson=out/poisson-*.csv', but got '%s'.",
            argument);
      }
      models
          .computeIfAbsent(name, n -> new ArrayList<>())
          .addAll(matches(argument.substring(equals + 1)));
    }
    return models;
  }

  /** The files that a path, a folder or a glob stands for; never none. */
  static List<Path> matches(String glob) {
    String pattern =
        glob.startsWith("~/") ? System.getProperty("user.home") + glob.substring(1) : glob;
    List<Path> found = new ArrayList<>();
    for (Path path : paths(pattern)) {
      if (Files.isDirectory(path)) {
        found.addAll(inFolder(path));
      } else {
        found.add(path);
      }
    }
    if (found.isEmpty()) {
      throw InputException.of(
          "No file of draws matches '%s'. Check the path; the working folder is %s.",
          glob, Path.of("").toAbsolutePath());
    }
    found.sort(NATURAL_ORDER);
    return found;
  }

  private static List<Path> paths(String pattern) {
    if (pattern.equals("-") || new File(pattern).exists()) {
      return List.of(Path.of(pattern));
    }
    List<Path> paths = List.of(Path.of(""));
    String[] parts = SEPARATOR.split(pattern, -1);
    int first = 0;
    if (new File(pattern).isAbsolute()) {
      paths = List.of(Path.of(parts[first++] + File.separator));
    }
    for (int i = first; i < parts.length; i++) {
      String part = parts[i];
      paths = paths.stream().flatMap(parent -> step(parent, part).stream()).toList();
    }
    return paths;
  }

  /** Brackets are tried as letters of the name first: "run [2]" is a likelier folder than a set. */
  private static List<Path> step(Path parent, String part) {
    if (new File(parent.toAbsolutePath().toFile(), part).exists()) {
      return List.of(parent.resolve(part));
    }
    if (!WILDCARD.matcher(part).find()) {
      return List.of();
    }
    List<Path> literal = matching(parent, part.replaceAll("[\\[\\]{}\\\\]", "\\\\$0"));
    return literal.isEmpty() ? matching(parent, part) : literal;
  }

  private static List<Path> matching(Path parent, String glob) {
    try {
      PathMatcher matcher = parent.getFileSystem().getPathMatcher("glob:" + glob);
      return children(parent).stream().filter(path -> matcher.matches(path.getFileName())).toList();
    } catch (PatternSyntaxException unbalancedBrackets) {
      return List.of();
    }
  }

  /** Hidden files are left out, as a shell would. */
  private static List<Path> children(Path folder) {
    String[] names = folder.toAbsolutePath().toFile().list();
    List<Path> children = new ArrayList<>();
    for (String name : names == null ? new String[0] : names) {
      try {
        if (!name.startsWith(".")) {
          children.add(folder.resolve(name));
        }
      } catch (InvalidPathException e) {
        // A name that this locale cannot spell was not typed by the user either.
      }
    }
    return children;
  }

  /** The files of the first kind that it has: the others are likely data, or copies. */
  private static List<Path> inFolder(Path folder) {
    List<Path> all = children(folder);
    return KINDS.stream()
        .map(
            kind -> all.stream().filter(path -> path.toString().matches("(?is).*" + kind)).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }
}
