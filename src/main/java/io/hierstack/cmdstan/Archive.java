package io.hierstack.cmdstan;

import io.hierstack.common.HierstackException;
import io.hierstack.common.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A .tar.gz file, unpacked by the system's tar, which every platform with make has.
 *
 * @param name what messages call it
 */
record Archive(Host host, Path file, String name) {
  private static final Pattern ESCAPING =
      Pattern.compile("^[/\\\\]|^\\w:|(^|[/\\\\])\\.\\.([/\\\\]|$)");

  /** Unpacks it into a new folder beside it, and returns that. */
  Path unpack() throws IOException {
    tar(List.of("-tzf", String.valueOf(file.getFileName())), this::checkEntry);
    Path folder = Files.createDirectory(file.resolveSibling("unpacked"));
    // With -o, root too becomes the owner. Tar itself refuses to write through a link.
    tar(List.of("-xozf", String.valueOf(file.getFileName()), "-C", "unpacked"), line -> {});
    return folder;
  }

  /** A link that leaves the tree would let the build write outside it. */
  void checkLinks(Path tree) throws IOException {
    Path root = tree.toRealPath();
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path link : paths.filter(Files::isSymbolicLink).toList()) {
        Path target =
            Files.exists(link)
                ? link.toRealPath()
                : link.resolveSibling(Files.readSymbolicLink(link)).normalize();
        if (!target.startsWith(root)) {
          throw escapes(root.relativize(link).toString());
        }
      }
    }
  }

  private void checkEntry(String entry) {
    if (ESCAPING.matcher(entry.strip()).find()) {
      throw escapes(entry);
    }
  }

  private InputException escapes(String entry) {
    return InputException.of(
        "%s is refused: its entry '%s' leads outside its folder.", name, entry);
  }

  private void tar(List<String> arguments, Consumer<String> onLine) {
    Path tar =
        host.tool("tar")
            .orElseThrow(() -> new HierstackException("'tar' is not on the PATH. Install it."));
    Path folder = file.resolveSibling("");
    Outcome outcome = new Command(host, folder, tar, arguments).run(onLine);
    if (outcome.mentions("No space left")) {
      throw new HierstackException("Cannot unpack " + name + ": the disk is full.");
    }
    if (!outcome.succeeded()) {
      throw new InputException(name + " is not a sound .tar.gz archive." + outcome.lastWords());
    }
  }
}
