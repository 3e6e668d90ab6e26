package io.hierstack.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells the files of a saved fit, of any format, from a user's own files in the same folder. */
public final class FitFiles {
  public static final String FORMAT = "hierstack-fit";
  public static final String REPORT = "report.html";
  public static final String MANIFEST = "fit.json";
  public static final String SCORES = "loo.csv";
  public static final String WEIGHTS = "weights.csv";
  public static final String TRAINING = "training.csv.gz";

  private static final Pattern DRAWS =
      Pattern.compile("draws-([1-9]\\d{0,3})(\\.csv|_config\\.json)");
  private static final int MOST_BYTES_READ = 1 << 24;

  private FitFiles() {}

  public static String draws(int chain) {
    return "draws-" + (chain + 1) + ".csv";
  }

  /** Whether the fit in this file's folder wrote it. A name alone is not enough to tell. */
  public static boolean isOwn(Path file) {
    String name = String.valueOf(file.getFileName());
    try {
      return switch (name) {
        case MANIFEST -> start(file).contains(FORMAT);
        case SCORES -> start(file).matches("(?s)elpd_loo(,pareto_k)?\\R.*");
        case WEIGHTS -> start(file).matches("(?s)\"?w_.*");
        case REPORT -> start(file).contains("<footer>Made by hierstack ") || isListed(file, name);
        default -> isListed(file, name);
      };
    } catch (IOException unreadable) {
      return false;
    }
  }

  private static boolean isListed(Path file, String name) throws IOException {
    JsonNode manifest = Json.readOrMissing(file.resolveSibling(MANIFEST));
    Matcher draws = DRAWS.matcher(name);
    if (draws.matches()) {
      // If the manifest is damaged, a chain is known by the settings that were saved beside it.
      return manifest.has("draw_files")
          ? Integer.parseInt(draws.group(1)) <= manifest.path("draw_files").asInt()
          : Files.exists(file.resolveSibling("draws-" + draws.group(1) + "_config.json"));
    }
    boolean isTraining = name.equals(TRAINING);
    JsonNode hash =
        isTraining ? manifest.path("training_sha256") : manifest.path("attachments").path(name);
    return hash.isTextual() ? hash.asText().equals(Sha256.of(file)) : isTraining;
  }

  private static String start(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(MOST_BYTES_READ), ISO_8859_1);
    }
  }
}
