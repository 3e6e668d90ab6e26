package io.hierstack.experiments;

import java.util.List;

/**
 * What a study found.
 *
 * @param setup a few sentences on the data, the sizes and what the standard errors cover
 */
public record StudyResult(
    String title,
    String setup,
    List<Claim> claims,
    List<ResultTable> tables,
    List<String> warnings) {
  public StudyResult {
    claims = List.copyOf(claims);
    tables = List.copyOf(tables);
    warnings = List.copyOf(warnings);
  }
}
