package io.hierstack.experiments;

import io.hierstack.common.InputException;
import io.hierstack.internal.AtomicOutput;
import io.hierstack.internal.Json;
import io.hierstack.internal.Text;
import io.hierstack.report.page.Page;
import io.hierstack.table.CsvOutput;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A study's folder: {@code checkpoints} while it runs, and {@code results} once it is done. */
public final class StudyOutput {
  private static final String RESULTS = "results";
  private static final String SUMMARY = "study.json";
  private static final String PAGE = "report.html";
  private static final char NO_BREAK_SPACE = '\u00a0';
  private static final String QUICK =
      "A quick run checks the machinery only: its verdicts say nothing about the paper.";
  private static final List<String> CLAIM_COLUMNS =
      List.of("claim", "measure", "figure", "se", "verdict");

  private final Study study;
  private final StudySettings settings;
  private final boolean replace;

  /** Refuses at once a folder that the results could not go to. */
  public StudyOutput(Study study, StudySettings settings, boolean replace) {
    this.study = study;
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
    AtomicOutput.directory(
        folder(),
        replace,
        List.of(SUMMARY),
        folder -> {
          Files.writeString(folder.resolve(SUMMARY), Json.write(summary(result)) + "\n");
          for (ResultTable table : result.tables()) {
            write(table, folder);
          }
          write(claimsTable(result), folder);
          Files.writeString(folder.resolve(PAGE), layOut(result).html());
        });
  }

  /** The warnings of the study, after the one that every quick run deserves. */
  public List<String> warnings(StudyResult result) {
    return Stream.concat(
            settings.quick() ? Stream.of(QUICK) : Stream.empty(), result.warnings().stream())
        .toList();
  }

  /** The content of {@code study.json}. */
  public Map<String, Object> summary(StudyResult result) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("study", study.name());
    json.put("quick", settings.quick());
    json.put("seed", settings.seed());
    json.put("engine", settings.engine());
    json.put("setup", result.setup());
    json.put("claims", claimsTable(result).rows().stream().map(StudyOutput::fields).toList());
    json.put("warnings", warnings(result));
    return json;
  }

  private Page layOut(StudyResult result) {
    String run =
        Text.format(
            "A study of Yao, Pirš, Vehtari and Gelman, reproduced with seed %d and engine %s.",
            settings.seed(), settings.engine());
    List<List<String>> claims =
        result.claims().stream()
            .map(
                claim ->
                    List.of(
                        claim.statement(),
                        claim.measure(),
                        claim.figureText(),
                        claim.seText(),
                        claim.verdict().toString().replace(' ', NO_BREAK_SPACE)))
            .toList();
    Page page =
        new Page(result.title(), run)
            .paragraph(result.setup())
            .warnings(warnings(result))
            .section("Claims")
            .table(
                Verdict.RULE, List.of("Claim", "Measure", "Our figure", "SE", "Verdict"), claims);
    result.figures().accept(page);
    return page;
  }

  private static ResultTable claimsTable(StudyResult result) {
    return new ResultTable(
        "claims",
        CLAIM_COLUMNS,
        result.claims().stream()
            .map(
                claim ->
                    List.<Object>of(
                        claim.statement(),
                        claim.measure(),
                        claim.figure(),
                        claim.se(),
                        claim.verdict().toString()))
            .toList());
  }

  private static Map<String, Object> fields(List<Object> claim) {
    Map<String, Object> fields = new LinkedHashMap<>();
    IntStream.range(0, claim.size()).forEach(c -> fields.put(CLAIM_COLUMNS.get(c), claim.get(c)));
    return fields;
  }

  private static void write(ResultTable table, Path folder) throws IOException {
    try (Writer file = Files.newBufferedWriter(folder.resolve(table.name() + ".csv"))) {
      CsvOutput csv = new CsvOutput(file, table.columns());
      for (List<Object> row : table.rows()) {
        for (Object cell : row) {
          if (cell instanceof Number number) {
            csv.cell(number.doubleValue());
          } else {
            csv.cell(cell.toString());
          }
        }
        csv.endRow();
      }
    }
  }
}
