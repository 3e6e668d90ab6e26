package io.hierstack.cmdstan;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.hierstack.cli.Cli;
import io.hierstack.common.Progress;
import io.hierstack.internal.io.Sha256;
import io.hierstack.internal.strings.Text;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real tar and make, on miniature archives whose build only records where it ran. */
@Tag("cmdstan")
class CmdStanInstallerTest {
  private static final String TOP = "cmdstan-2.36.0/";
  private static final String BUILD =
      "mkdir -p bin src/cmdstan; touch bin/stanc src/cmdstan/main.o; pwd >built-in";
  private static final int BLOCK = 512;

  @TempDir Path folder;
  private Path parent;
  private HttpServer server;

  private record Entry(String name, String content, String link) {}

  @BeforeEach
  void startServer() throws IOException {
    parent = folder.toRealPath().resolve("my stans [1]");
    server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.start();
  }

  @AfterEach
  void stopServer() {
    server.stop(0);
  }

  private URI address(String path) {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + path);
  }

  private URI serve(String path, HttpHandler handler) {
    server.createContext(path, handler);
    return address(path);
  }

  private Path release(String recipe, Entry... more) throws IOException {
    String makefile =
        "CMDSTAN_VERSION := 2.36.0\nprint-%: ; @echo $* = $($*)\nbuild: ; " + recipe + "\n";
    Path file = Files.createTempFile(folder, "release ", ".tar.gz");
    try (OutputStream tar = new GZIPOutputStream(Files.newOutputStream(file))) {
      write(tar, new Entry(TOP + "makefile", makefile, ""));
      for (Entry entry : more) {
        write(tar, entry);
      }
      tar.write(new byte[2 * BLOCK]);
    }
    return file;
  }

  /** By hand, because tar would tidy up the names that these tests need. */
  private static void write(OutputStream tar, Entry entry) throws IOException {
    byte[] content = entry.content.getBytes(US_ASCII);
    String fields =
        Text.format(
            "0000644\0" + "0000000\0".repeat(2) + "%011o\0%011o\0", content.length, 1 << 30);
    String type = " ".repeat(8) + (entry.link.isEmpty() ? "0" : "2" + entry.link);
    String name = entry.name + "\0".repeat(100 - entry.name.length());
    byte[] header = Arrays.copyOf((name + fields + type).getBytes(US_ASCII), BLOCK);
    int sum = IntStream.range(0, BLOCK).map(i -> header[i]).sum();
    System.arraycopy(Text.format("%06o\0", sum).getBytes(US_ASCII), 0, header, 148, 7);
    tar.write(header);
    tar.write(Arrays.copyOf(content, (content.length + BLOCK - 1) / BLOCK * BLOCK));
  }

  private Cli install(Object from, Object... flags) {
    Object[] head = {"cmdstan", "install", "--dir", parent, "--from", from};
    Object[] all = Arrays.copyOf(head, head.length + flags.length);
    System.arraycopy(flags, 0, all, head.length, flags.length);
    return Cli.run(all);
  }

  private void assertNothingInstalled() {
    assertThat(parent.toFile().list()).containsExactly(".hierstack.lock");
  }

  @Test
  void buildsInTheFinalPlaceAndKeepsAnExistingInstallation() throws IOException {
    Path archive = release(BUILD, new Entry(TOP + "link", "", "makefile"));
    String sha256 = Sha256.of(archive);
    Path home = parent.resolve(TOP);
    assertThat(install(archive, "--sha256", sha256, "--json").json().get("home").asText())
        .isEqualTo(home.toString());
    assertThat(home.resolve("built-in")).hasContent(home.toString());
    assertThat(CmdStan.at(parent).version()).isEqualTo("2.36.0");
    assertThat(install(release("false")).assertOk().err()).contains("already installed");
    assertThat(parent.toFile().list()).containsOnly(".hierstack.lock", "cmdstan-2.36.0");
  }

  @Test
  void downloadsThroughARedirect() throws IOException {
    byte[] bytes = Files.readAllBytes(release(BUILD));
    serve(
        "/store",
        exchange -> {
          exchange.sendResponseHeaders(200, bytes.length);
          exchange.getResponseBody().write(bytes);
          exchange.close();
        });
    URI moved =
        serve(
            "/release",
            exchange -> {
              exchange.getResponseHeaders().add("Location", "/store");
              exchange.sendResponseHeaders(302, -1);
              exchange.close();
            });
    assertThat(install(moved).assertOk().out()).contains("CmdStan 2.36.0", "is ready");
  }

  @Test
  void aDownloadThatFailsInstallsNothing() {
    install(address("/absent")).assertRefused("There is no", "Check the version");
    URI cut =
        serve(
            "/cut",
            exchange -> {
              exchange.sendResponseHeaders(200, 1000);
              exchange.getResponseBody().write(new byte[10]);
              exchange.getResponseBody().flush();
              throw new IOException("the connection breaks");
            });
    Cli broken = install(cut);
    assertThat(broken.status()).isEqualTo(1);
    assertThat(broken.err()).contains("Cannot download", "--from FILE");
    assertNothingInstalled();
  }

  @Test
  void aStalledDownloadIsGivenUp() {
    Download stalled = new Download(serve("/silent", exchange -> {}), Duration.ofSeconds(1));
    assertThatThrownBy(() -> stalled.to(folder.resolve("part"), Progress.NONE))
        .hasMessageContaining("nothing arrived for 1 s");
  }

  @Test
  void wrongArchivesAreRefused() throws IOException {
    install(release(BUILD), "--sha256", "0".repeat(64)).assertRefused("has SHA-256");
    install(release(BUILD), "--sha256", "abc").assertRefused("64 hexadecimal");
    install(release(BUILD), "--version", "2.35.0").assertRefused("holds CmdStan 2.36.0");
    install(release(BUILD), "--version", "2.26.1").assertRefused("too old");
    install(release(BUILD), "--version", "../2").assertRefused("not a version");
    install(Files.writeString(folder.resolve("page"), "<html>")).assertRefused("not a sound");
    install(folder.resolve("absent.tar.gz")).assertRefused("Cannot read");
    assertNothingInstalled();
  }

  @Test
  void entriesThatLeaveTheFolderAreRefused() throws IOException {
    Path outside = folder.resolve("escaped");
    install(release(BUILD, new Entry("../../../escaped", "x", ""))).assertRefused("leads outside");
    install(release(BUILD, new Entry(outside.toString(), "x", ""))).assertRefused("leads outside");
    Entry link = new Entry(TOP + "bin", "", folder.toString());
    install(release(BUILD, link)).assertRefused("'bin' leads outside");
    install(release(BUILD, link, new Entry(TOP + "bin/escaped", "x", "")))
        .assertRefused("not a sound");
    assertThat(outside).doesNotExist();
    assertNothingInstalled();
  }

  @Test
  void aBuildThatFailsOrIsInterruptedLeavesNothing() throws IOException {
    Cli failed = install(release(BUILD + "; echo 'as: No space left on device' >&2; false"));
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).contains("Cannot build", "disk is full");
    assertNothingInstalled();

    Thread caller = Thread.currentThread();
    CmdStanInstaller slow =
        CmdStanInstaller.defaults()
            .withParent(parent)
            .withSource(release("echo g++ -c main.cpp; sleep 600").toUri());
    assertThatThrownBy(() -> slow.install((stage, done, total) -> caller.interrupt()))
        .isInstanceOf(CancellationException.class);
    Thread.interrupted();
    assertNothingInstalled();
  }

  @Test
  void replacesWhatAKilledInstallLeftButNoOtherFolder() throws IOException {
    Path home = Files.createDirectories(parent.resolve(TOP));
    Path notes = Files.createFile(home.resolve("notes"));
    install(release(BUILD)).assertRefused("Move it away");
    assertThat(notes).exists();
    Files.createFile(home.resolve(Installation.INCOMPLETE));
    install(release(BUILD)).assertOk();
    assertThat(notes).doesNotExist();
  }

  @Test
  void namesTheOfficialArchiveOfEachPlatform() {
    Release release = Release.parse("v2.39.0").orElseThrow();
    assertThat(CmdStanInstaller.officialArchive(release, "Mac OS X", "aarch64"))
        .hasPath("/stan-dev/cmdstan/releases/download/v2.39.0/cmdstan-2.39.0.tar.gz");
    assertThat(CmdStanInstaller.officialArchive(release, "Linux", "aarch64").getPath())
        .endsWith("/cmdstan-2.39.0-linux-arm64.tar.gz");
  }
}
