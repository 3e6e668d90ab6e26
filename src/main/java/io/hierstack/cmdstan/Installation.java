package io.hierstack.cmdstan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.hierstack.common.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A CmdStan folder, and the search for one. Nothing here starts a process. */
record Installation(Path home, Release release) {
  /** Lies in a folder for as long as it is being installed; scripts/setup-cmdstan uses it too. */
  static final String INCOMPLETE = ".hierstack-incomplete";

  private static final String IN_CONDA = Host.WINDOWS ? "Library/bin/cmdstan" : "bin/cmdstan";
  private static final String CONDA_COMPILER = ".*-(conda-.*-g|apple-.*-clang)\\+\\+";
  private static final Pattern VERSION_LINE =
      Pattern.compile("^CMDSTAN_VERSION\\s*:?=\\s*(\\S+)", Pattern.MULTILINE);

  /** The CMDSTAN variable, else the newest under ~/.cmdstan, else a conda environment's. */
  static Optional<Installation> find(Host host) {
    Optional<Path> named = host.variable("CMDSTAN").map(Path::of);
    if (named.isPresent()) {
      return Optional.of(at(named.get(), "The CMDSTAN variable names " + named.get() + ", which"));
    }
    // scripts/setup-cmdstan makes the second of these environments.
    Stream<Path> environments =
        Stream.concat(
            host.variable("CONDA_PREFIX").map(Path::of).stream(),
            Stream.of(host.installations().resolve("conda")));
    return newestIn(host.installations())
        .or(
            () ->
                environments
                    .flatMap(prefix -> read(prefix.resolve(IN_CONDA)).stream())
                    .filter(found -> found.release.isSupported())
                    .findFirst());
  }

  /** The installation in this folder, or the newest among its children. */
  static Installation at(Path folder) {
    return at(folder, folder.toString());
  }

  private static Installation at(Path folder, String subject) {
    Optional<Installation> found = read(folder).or(() -> newestIn(folder));
    if (found.isEmpty()) {
      String problem =
          Files.exists(folder.resolve(INCOMPLETE))
              ? " is an unfinished installation."
              : " is not a CmdStan folder: it has no makefile with a CMDSTAN_VERSION.";
      throw new InputException(
          subject + problem + " Name another, or run 'hierstack cmdstan install'.");
    }
    found.get().release.requireSupported();
    return found.get();
  }

  static Optional<Installation> read(Path folder) {
    try {
      Matcher line = VERSION_LINE.matcher(Files.readString(folder.resolve("makefile"), ISO_8859_1));
      if (!line.find() || Files.exists(folder.resolve(INCOMPLETE))) {
        return Optional.empty();
      }
      Path home = folder.toRealPath();
      // Only the folder's name tells a release candidate from its release.
      String named = String.valueOf(home.getFileName()).replace(Release.FOLDER_PREFIX, "");
      String version = named.startsWith(line.group(1) + "-rc") ? named : line.group(1);
      return Release.parse(version)
          .or(() -> Release.parse(line.group(1)))
          .map(release -> new Installation(home, release));
    } catch (IOException notCmdStan) {
      return Optional.empty();
    }
  }

  private static Optional<Installation> newestIn(Path parent) {
    return names(parent)
        .filter(name -> name.startsWith(Release.FOLDER_PREFIX))
        .flatMap(name -> read(parent.resolve(name)).stream())
        .filter(found -> found.release.isSupported())
        .max(Comparator.comparing(Installation::isBuilt).thenComparing(Installation::release));
  }

  /**
   * A conda package was built with its environment's compiler and links to its libraries, so that
   * environment's tools come first, whether or not it is active.
   */
  Host withOwnTools(Host host) {
    if (!Files.isDirectory(
        home.resolve(Host.WINDOWS ? "../../../conda-meta" : "../../conda-meta"))) {
      return host;
    }
    Path tools = home.resolve("..").normalize();
    Optional<String> compiler =
        host.variable("CXX")
            .or(
                () ->
                    names(tools).filter(name -> name.matches(CONDA_COMPILER)).sorted().findFirst());
    Host withPath = host.withFirstOnPath(tools);
    return compiler.map(name -> withPath.with("CXX", name)).orElse(withPath);
  }

  Path stanc() {
    return home.resolve("bin").resolve(Host.executableName("stanc"));
  }

  /** Whether the Stan compiler and the object that every program links to are there. */
  boolean isBuilt() {
    return Files.isRegularFile(stanc())
        && names(home.resolve("src/cmdstan")).anyMatch(name -> name.matches("main.*\\.o"));
  }

  private static Stream<String> names(Path folder) {
    return Stream.ofNullable(folder.toFile().list()).flatMap(Arrays::stream);
  }
}
