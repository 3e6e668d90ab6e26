package io.hierstack.experiments;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.common.InputException;
import io.hierstack.common.Warning;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.strings.Text;
import io.hierstack.report.page.Page;
import io.hierstack.table.TableOutput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A study's folder: {@code checkpoints} while it runs, and {@code results} once it is done. */
public final class StudyOutput {
  private static final String RESULTS = "results";
  private static final String SUMMARY = "study.json";
  private static final String PAGE = "report.html";
  private static final char NO_BREAK_SPACE = '\u00a0';
  private static final Warning QUICK =
      Warning.Kind.QUICK_RUN.saying(
          "A quick run checks the machinery only: its verdicts say nothing about the paper.");

  private final StudySettings settings;
  private final boolean replace;

  /** Refuses at once a folder that the results could not go to. */
  public StudyOutput(StudySettings settings, boolean replace) {

    this.settings = settings;
    this.replace = replace;
    if (Files.exists(settings.out()) && !Files.isDirectory(settings.out())) {
      throw new InputException(settings.out() + " is a file. Name a folder with --out.");
    }
    AtomicOutput.checkDirectory(folder(), replace, List.of(SUMMARY));
  }

  /** Where the tables and the page go. */
  public Path folder() {
    return settings.out().resolve(RESULTS);
  }

  public Path page() {
    return folder().resolve(PAGE);
  }

  public void write(StudyResult result) {
    JsonNode earlier = Json.readOrMissing(folder().resolve(SUMMARY)).path("files");
    // Earlier releases did not list their files, and wrote those that this one writes.
    List<String> own = new ArrayList<>(earlier.isArray() ? List.of() : files(result));
    earlier.forEach(name -> own.add(name.asText()));
    AtomicOutput.directory(
        folder(),
        replace,
        List.of(SUMMARY),
        file -> own.contains(String.valueOf(file.getFileName())),
        folder -> {
          Files.writeString(folder.resolve(SUMMARY), Json.write(summary(result)) + "\n");
          for (ResultTable table : tables(result)) {
            TableOutput.write(folder.resolve(table.file()), false, table::write);
          }
          Files.writeString(folder.resolve(PAGE), layOut(result).html());
        });
  }

  /** The warnings of the study, after the one that every quick run deserves. */
  public List<Warning> warnings(StudyResult result) {
    List<Warning> warnings = new ArrayList<>(settings.quick() ? List.of(QUICK) : List.of());
    warnings.addAll(SamplerHealth.warnings(result.health()));
    warnings.addAll(result.warnings());
    return warnings;
  }

  /** The content of {@code study.json}. */
  public Map<String, Object> summary(StudyResult result) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("study", settings.study());
    json.put("quick", settings.quick());
    json.put("seed", settings.seed());
    json.put("engine", settings.engine());
    json.put("setup", result.setup());
    json.put("claims", claimsTable(result).records());
    json.put("warnings", Warning.messages(warnings(result)));
    json.put("typed_warnings", warnings(result).stream().map(Warning::toMap).toList());
    json.put("files", files(result));
    return json;
  }

  private static List<ResultTable> tables(StudyResult result) {
    List<ResultTable> tables = new ArrayList<>(result.tables());
    if (!result.health().isEmpty()) {
      tables.add(SamplerHealth.table(result.health()));
    }
    tables.add(claimsTable(result));
    return tables;
  }

  private static List<String> files(StudyResult result) {
    return Stream.concat(Stream.of(PAGE), tables(result).stream().map(ResultTable::file)).toList();
  }

  private Page layOut(StudyResult result) {
    String run =
        Text.format(
            "Claims of Yao, Pirš, Vehtari and Gelman, tried with seed %d and engine %s.",
            settings.seed(), settings.engine());
    List<List<String>> claims =
        result.claims().stream()
            .map(
                claim ->
                    List.of(
                        claim.statement(),
                        claim.measure(),
                        claim.figure().meanText(),
                        claim.figure().seText(),
                        claim.verdict().replace(' ', NO_BREAK_SPACE)))
            .toList();
    Page page =
        new Page(result.title(), run)
            .paragraph(result.setup())
            .warnings(Warning.messages(warnings(result)))
            .section("Claims")
            .table(
                Claim.LEGEND, List.of("Claim", "Measure", "Our figure", "SE", "Verdict"), claims);
    result.figures().accept(page);
    return page;
  }

  private static ResultTable claimsTable(StudyResult result) {
    ResultTable table = new ResultTable("claims", "claim,measure,figure,se,verdict");
    for (Claim claim : result.claims()) {
      Estimate figure = claim.figure();
      table.add(claim.statement(), claim.measure(), figure.mean(), figure.se(), claim.verdict());
    }
    return table;
  }
}
