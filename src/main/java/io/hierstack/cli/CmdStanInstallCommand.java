package io.hierstack.cli;

import io.hierstack.cmdstan.CmdStan;
import io.hierstack.cmdstan.CmdStanInstaller;
import io.hierstack.common.InputException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "install",
    description = "Download, unpack and build a CmdStan release. Needs make and a C++ compiler.")
final class CmdStanInstallCommand extends Subcommand {
  @Option(
      names = "--version",
      paramLabel = "X.Y.Z",
      description = "Release, 2.27.0 or later (default: 2.39.0, or what --from holds).")
  @Nullable String version;

  @Option(
      names = "--from",
      paramLabel = "FILE|URL",
      description = "Take this .tar.gz archive in place of the official download.")
  @Nullable String from;

  @Option(
      names = "--sha256",
      paramLabel = "HEX",
      description = "Refuse an archive with any other checksum.")
  @Nullable String sha256;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Install under this folder (default: ~/.cmdstan).")
  @Nullable Path parent;

  @Override
  void run(Console console) {
    CmdStanInstaller installer = CmdStanInstaller.defaults();
    if (version != null) {
      installer = installer.withVersion(version);
    }
    if (from != null) {
      installer = installer.withSource(address(from));
    }
    if (sha256 != null) {
      installer = installer.withSha256(sha256);
    }
    if (parent != null) {
      installer = installer.withParent(parent);
    }
    CmdStan installed = installer.install(console.progress());
    CmdStanStatusCommand.show(installed, console);
    if (!isInUse(installed)) {
      console.note("To use this one, set CMDSTAN=" + installed.home());
    }
  }

  private static boolean isInUse(CmdStan installed) {
    try {
      return CmdStan.find().filter(found -> found.home().equals(installed.home())).isPresent();
    } catch (InputException variableIsWrong) {
      return false;
    }
  }

  private static URI address(String text) {
    try {
      return text.contains("://") ? new URI(text) : Path.of(text).toUri();
    } catch (URISyntaxException e) {
      throw new InputException("--from is not a valid address: " + e.getMessage(), e);
    }
  }
}
