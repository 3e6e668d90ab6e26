package io.hierstack.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.internal.io.AtomicOutput;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Headless Chromium, for tests tagged "browser". Starting it is the costly part, so open several
 * pages in one. With {@code -Dscreenshots=FOLDER}, each page that is opened is also photographed.
 */
public final class Browser implements AutoCloseable {
  private static final List<String> NAMES =
      List.of("chromium", "chromium-browser", "google-chrome");
  private static final int PAGE_WIDTH = 900;
  private static final int SCREENSHOT_HEIGHT = 1600;
  private static final int TENTHS_OF_A_SECOND_TO_START = 1800;

  /** For each figure, whether it has marks with a position and a size, and no stray NaN. */
  private static final String FIGURES_DRAWN =
      """
      [...document.querySelectorAll('figure .chart')].map((chart) => {
        const series = echarts.getInstanceByDom(chart)?.getOption().series ?? [];
        const paths = [...chart.querySelectorAll('svg path')];
        const painted = (colour) => paths.some((path) => path.getTotalLength() > 0
            && [path.getAttribute('fill'), path.getAttribute('stroke')].includes(colour));
        return series.some((one) => one.data.length > 0 && painted(one.itemStyle.color))
            && !paths.some((path) => /NaN/.test(path.outerHTML));
      })
      """;

  private final Path profile;
  private final Process process;
  private final DevTools tab;

  public Browser() throws IOException, InterruptedException {
    String executable = executable();
    profile = Files.createTempDirectory("hierstack-chromium");
    List<String> command =
        new ArrayList<>(
            List.of(
                executable,
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--remote-debugging-port=0",
                "--window-size=" + PAGE_WIDTH + ",1000",
                "--hide-scrollbars",
                "--user-data-dir=" + profile));
    if ("root".equals(System.getProperty("user.name"))) {
      command.add("--no-sandbox"); // Chromium refuses to start as root with its sandbox.
    }
    command.add("about:blank");
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(profile.resolve("log").toFile())
            .start();
    try {
      tab = connect();
    } catch (IOException | InterruptedException | RuntimeException | AssertionError e) {
      close();
      throw e;
    }
  }

  /**
   * Opens a page and asserts that every figure is drawn, with nothing on the console and no request
   * but for the file itself.
   *
   * @return the number of figures
   */
  public int open(Path page) throws IOException {
    String address = page.toUri().toString();
    tab.forgetEvents();
    tab.call("Page.navigate", Map.of("url", address));
    tab.await(event -> event.path("method").asText().equals("Page.loadEventFired"));
    JsonNode drawn = evaluate(FIGURES_DRAWN);
    String folder = System.getProperty("screenshots");
    if (folder != null) {
      photograph(Path.of(folder), page.getFileName().toString().replace(".html", ""));
    }
    assertQuiet();
    assertThat(tab.events("Network.requestWillBeSent"))
        .map(request -> request.at("/request/url").asText())
        .filteredOn(url -> !url.startsWith("data:"))
        .containsExactly(address);
    assertThat(drawn).as("figures drawn in %s", page).isNotEmpty().allMatch(JsonNode::asBoolean);
    return drawn.size();
  }

  /** Asserts that the open page has logged nothing and thrown nothing. */
  public void assertQuiet() {
    assertThat(
            Stream.of("Runtime.consoleAPICalled", "Runtime.exceptionThrown", "Log.entryAdded")
                .flatMap(event -> tab.events(event).stream()))
        .isEmpty();
  }

  /** The value of a JavaScript expression in the open page. */
  public JsonNode evaluate(String expression) {
    JsonNode answer =
        tab.call(
            "Runtime.evaluate",
            Map.of(
                "expression", expression,
                "returnByValue", true,
                "awaitPromise", true,
                "userGesture", true));
    assertThat(answer.has("exceptionDetails")).as("%s", answer).isFalse();
    return answer.at("/result/value");
  }

  /** Presses "Save SVG" under a figure, counted from 0, and returns the file that it saves. */
  public Path saveSvg(int figure, Path folder) {
    tab.call(
        "Browser.setDownloadBehavior",
        Map.of("behavior", "allow", "downloadPath", folder.toString(), "eventsEnabled", true));
    tab.forgetEvents();
    evaluate("document.querySelectorAll('figure button')[" + figure + "].click()");
    JsonNode begun = tab.await(event -> event.path("params").has("suggestedFilename"));
    tab.await(
        event ->
            event.at("/params/guid").equals(begun.at("/params/guid"))
                && event.at("/params/state").asText().equals("completed"));
    return folder.resolve(begun.at("/params/suggestedFilename").asText());
  }

  @Override
  public void close() {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
    AtomicOutput.deleteQuietly(profile);
  }

  private void photograph(Path folder, String name) throws IOException {
    Files.createDirectories(folder);
    int height = evaluate("document.documentElement.scrollHeight").asInt();
    for (int top = 0; top < height; top += SCREENSHOT_HEIGHT) {
      int part = Math.min(SCREENSHOT_HEIGHT, height - top);
      Map<String, Integer> clip =
          Map.of("x", 0, "y", top, "width", PAGE_WIDTH, "height", part, "scale", 1);
      JsonNode image =
          tab.call("Page.captureScreenshot", Map.of("clip", clip, "captureBeyondViewport", true));
      Files.write(
          folder.resolve(name + "-" + (1 + top / SCREENSHOT_HEIGHT) + ".png"),
          Base64.getDecoder().decode(image.path("data").asText()));
    }
  }

  private DevTools connect() throws IOException, InterruptedException {
    Path portFile = profile.resolve("DevToolsActivePort");
    for (int i = 0; i < TENTHS_OF_A_SECOND_TO_START && process.isAlive(); i++) {
      List<String> lines = Files.exists(portFile) ? Files.readAllLines(portFile) : List.of();
      if (lines.size() >= 2) {
        String host = "ws://127.0.0.1:" + lines.get(0);
        JsonNode target =
            new DevTools(URI.create(host + lines.get(1)))
                .call("Target.createTarget", Map.of("url", "about:blank"));
        DevTools page =
            new DevTools(URI.create(host + "/devtools/page/" + target.path("targetId").asText()));
        for (String domain : List.of("Page", "Runtime", "Log", "Network")) {
          page.call(domain + ".enable", Map.of());
        }
        return page;
      }
      Thread.sleep(100);
    }
    throw new AssertionError("Chromium did not start: " + Files.readString(profile.resolve("log")));
  }

  private static String executable() {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .flatMap(folder -> NAMES.stream().map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow(() -> new AssertionError("None of " + NAMES + " is on the PATH"))
        .toString();
  }
}
