package io.hierstack.experiments;

import io.hierstack.report.page.Page;
import java.util.List;
import java.util.function.Consumer;

/**
 * What a study found.
 *
 * @param setup a few sentences on the data, the sizes and what the standard errors cover
 * @param figures adds the study's sections to its page, below the claims
 */
public record StudyResult(
    String title,
    String setup,
    List<Claim> claims,
    List<ResultTable> tables,
    Consumer<Page> figures,
    List<String> warnings) {
  public StudyResult {
    claims = List.copyOf(claims);
    tables = List.copyOf(tables);
    warnings = List.copyOf(warnings);
  }
}
