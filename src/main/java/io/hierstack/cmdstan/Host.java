package io.hierstack.cmdstan;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The machine, as its environment variables describe it. */
record Host(Map<String, String> variables) {
  static final boolean WINDOWS = File.separatorChar == '\\';

  Host {
    variables = Map.copyOf(variables);
  }

  static Host current() {
    return new Host(System.getenv());
  }

  static String executableName(String stem) {
    return WINDOWS ? stem + ".exe" : stem;
  }

  /** An empty variable counts as unset. */
  Optional<String> variable(String name) {
    return Optional.ofNullable(variables.get(spelling(name))).filter(value -> !value.isBlank());
  }

  Host with(String name, String value) {
    Map<String, String> changed = new HashMap<>(variables);
    changed.put(spelling(name), value);
    return new Host(changed);
  }

  Host withFirstOnPath(Path folder) {
    return with("PATH", folder + variable("PATH").map(File.pathSeparator::concat).orElse(""));
  }

  /** Java's own property ignores HOME, which the shell and the other Stan interfaces obey. */
  Path userHome() {
    return Path.of(
            variable(WINDOWS ? "USERPROFILE" : "HOME").orElse(System.getProperty("user.home")))
        .toAbsolutePath();
  }

  /** Where CmdStanPy and CmdStanR keep their installations too. */
  Path installations() {
    return userHome().resolve(".cmdstan");
  }

  Path cache() {
    Path caches =
        variable(WINDOWS ? "LOCALAPPDATA" : "XDG_CACHE_HOME")
            .map(Path::of)
            .orElse(userHome().resolve(".cache"));
    return variable("HIERSTACK_CACHE")
        .map(Path::of)
        .orElse(caches.resolve("hierstack"))
        .toAbsolutePath();
  }

  /** The program that a shell would run under this name, which may also be a path. */
  Optional<Path> tool(String name) {
    String file = name.endsWith(".exe") ? name : executableName(name);
    return Arrays.stream(variable("PATH").orElse("").split(File.pathSeparator))
        .map(folder -> Path.of(folder.replace("\"", "")).resolve(file).toAbsolutePath())
        .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path))
        .findFirst();
  }

  /** Windows ignores the case of variable names: it has Path for PATH. */
  private String spelling(String name) {
    return WINDOWS
        ? variables.keySet().stream().filter(name::equalsIgnoreCase).findFirst().orElse(name)
        : name;
  }
}
