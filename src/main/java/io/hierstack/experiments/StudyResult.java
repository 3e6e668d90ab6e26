package io.hierstack.experiments;

import io.hierstack.common.Warning;
import io.hierstack.report.page.Page;
import java.util.List;
import java.util.function.Consumer;

/**
 * What a study found.
 *
 * @param setup a few sentences on the data, the sizes and what the standard errors cover
 * @param health one entry for each kind of fit that was sampled
 * @param figures adds the study's sections to its page, below the claims
 */
public record StudyResult(
    String title,
    String setup,
    List<Claim> claims,
    List<ResultTable> tables,
    List<SamplerHealth> health,
    Consumer<Page> figures,
    List<Warning> warnings) {}
