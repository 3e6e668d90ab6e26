package io.hierstack.cmdstan;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.io.Sha256;
import io.hierstack.internal.strings.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks and builds a CmdStan release. Immutable: start from {@link #defaults()} and copy. A
 * failed or interrupted install leaves nothing that looks installed.
 */
public final class CmdStanInstaller {
  private static final Release DEFAULT_RELEASE = Release.parse("2.39.0").orElseThrow();
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final Map<String, String> LINUX_ARCHIVES =
      Map.of(
          "aarch64", "-linux-arm64",
          "arm", "-linux-armhf",
          "ppc64le", "-linux-ppc64el",
          "s390x", "-linux-s390x");

  private final Host host;
  private final Path parent;
  private final @Nullable Release release;
  private final @Nullable URI source;
  private final @Nullable String sha256;

  CmdStanInstaller(
      Host host,
      Path parent,
      @Nullable Release release,
      @Nullable URI source,
      @Nullable String sha256) {
    this.host = host;
    this.parent = parent;
    this.release = release;
    this.source = source;
    this.sha256 = sha256;
  }

  /** Release 2.39.0, from the Stan project's release page, under {@code ~/.cmdstan}. */
  public static CmdStanInstaller defaults() {
    Host host = Host.current();
    return new CmdStanInstaller(host, host.installations(), null, null, null);
  }

  /** Another release, such as "2.36.0". An archive given by {@link #withSource} must hold it. */
  public CmdStanInstaller withVersion(String version) {
    Release asked =
        Release.parse(version)
            .orElseThrow(
                () ->
                    new InputException(
                        "'" + version + "' is not a version such as " + DEFAULT_RELEASE + "."));
    return new CmdStanInstaller(host, parent, asked.requireSupported(), source, sha256);
  }

  /** A release archive at a file, http or https address, in place of the official one. */
  public CmdStanInstaller withSource(URI archive) {
    boolean remote =
        String.valueOf(archive.getScheme()).matches("(?i)https?") && archive.getHost() != null;
    if (!remote && !isLocal(archive)) {
      throw new InputException(archive + " is neither a file nor an http or https address.");
    }
    return new CmdStanInstaller(host, parent, release, archive, sha256);
  }

  /** Refuses an archive with any other checksum, before unpacking it. */
  public CmdStanInstaller withSha256(String hex) {
    if (!hex.matches("\\p{XDigit}{64}")) {
      throw new InputException(
          "A SHA-256 checksum has 64 hexadecimal digits, unlike '" + hex + "'.");
    }
    return new CmdStanInstaller(host, parent, release, source, hex.toLowerCase(Locale.ROOT));
  }

  /** Installs into a child of this folder. {@link CmdStan#find} then needs the CMDSTAN variable. */
  public CmdStanInstaller withParent(Path folder) {
    return new CmdStanInstaller(host, folder.toAbsolutePath(), release, source, sha256);
  }

  /** Installs the release. If it is already there, only what its build lacks is made. */
  public CmdStan install(Progress progress) {
    Make.require(host, release == null ? DEFAULT_RELEASE : release);
    try {
      Files.createDirectories(parent);
      Installation installed =
          Exclusive.run(
              parent.resolve(".hierstack.lock"),
              () -> progress.note("Waiting for another install to finish."),
              () -> installAlone(progress));
      return new CmdStan(host, installed);
    } catch (IOException | UncheckedIOException e) {
      throw Scratch.cannotWrite(parent, e);
    }
  }

  static URI officialArchive(Release release, String system, String processor) {
    String variant = system.equals("Linux") ? LINUX_ARCHIVES.getOrDefault(processor, "") : "";
    return URI.create(
        Text.format(
            "https://github.com/stan-dev/cmdstan/releases/download/v%s/cmdstan-%s%s.tar.gz",
            release, release, variant));
  }

  private Installation installAlone(Progress progress) throws IOException {
    URI address = source;
    if (address == null) {
      Release wanted = release == null ? DEFAULT_RELEASE : release;
      Optional<Installation> present = completeIfPresent(wanted, progress);
      if (present.isPresent()) {
        return present.get();
      }
      address =
          officialArchive(wanted, System.getProperty("os.name"), System.getProperty("os.arch"));
    }
    try (Scratch scratch = Scratch.in(parent)) {
      Installation unpacked = unpack(fetch(address, scratch, progress), progress);
      Optional<Installation> present = completeIfPresent(unpacked.release(), progress);
      return present.isPresent() ? present.get() : build(unpacked, progress);
    }
  }

  private Optional<Installation> completeIfPresent(Release wanted, Progress progress) {
    Optional<Installation> present = Installation.read(parent.resolve(wanted.folderName()));
    if (present.isPresent()) {
      progress.note("CmdStan " + wanted + " is already installed; checking its build.");
      new Make(host, present.get()).build(progress);
    }
    return present;
  }

  private Archive fetch(URI address, Scratch scratch, Progress progress) throws IOException {
    Path copy = scratch.folder().resolve("cmdstan.tar.gz");
    if (!isLocal(address)) {
      progress.note("Downloading " + address);
      new Download(address, PATIENCE).to(copy, progress);
      return new Archive(host, copy, address.toString());
    }
    Path file = Path.of(address);
    if (!Files.isReadable(file) || Files.isDirectory(file)) {
      throw new InputException("Cannot read the archive " + file + ".");
    }
    try (InputStream content = Files.newInputStream(file)) {
      Files.copy(content, copy);
    }
    return new Archive(host, copy, file.toString());
  }

  private Installation unpack(Archive archive, Progress progress) throws IOException {
    String found = Sha256.of(archive.file());
    if (sha256 != null && !sha256.equals(found)) {
      throw InputException.of(
          "%s has SHA-256 %s, not %s. Nothing was installed.", archive.name(), found, sha256);
    }
    progress.note("Unpacking the archive, whose SHA-256 is " + found);
    Path folder = archive.unpack();
    Installation unpacked;
    try (Stream<Path> candidates = Files.walk(folder, 1)) {
      unpacked =
          candidates
              .filter(path -> !Files.isSymbolicLink(path))
              .flatMap(path -> Installation.read(path).stream())
              .findFirst()
              .orElseThrow(() -> new InputException(archive.name() + " holds no CmdStan release."));
    }
    archive.checkLinks(unpacked.home());
    if (release != null && !release.equals(unpacked.release())) {
      throw InputException.of(
          "%s holds CmdStan %s, not %s.", archive.name(), unpacked.release(), release);
    }
    unpacked.release().requireSupported();
    return unpacked;
  }

  /** Builds in the final place, because the libraries' absolute path is linked into the tools. */
  private Installation build(Installation unpacked, Progress progress) throws IOException {
    Path home = parent.toRealPath().resolve(unpacked.release().folderName());
    if (Files.exists(home.resolve(Installation.INCOMPLETE))) {
      AtomicOutput.deleteQuietly(home);
    }
    if (Files.exists(home)) {
      throw new InputException(home + " exists but is not a CmdStan folder. Move it away.");
    }
    Files.createFile(unpacked.home().resolve(Installation.INCOMPLETE));
    Files.move(unpacked.home(), home, ATOMIC_MOVE);
    try (Scratch unfinished = new Scratch(home)) {
      Installation installation = new Installation(home, unpacked.release());
      new Make(host, installation).build(progress);
      Files.delete(home.resolve(Installation.INCOMPLETE));
      unfinished.keep();
      return installation;
    }
  }

  private static boolean isLocal(URI address) {
    return "file".equals(address.getScheme());
  }
}
