package io.hierstack.experiments.wells;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.common.Progress;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.experiments.CandidateSampler;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.math.Stats;
import io.hierstack.loo.Loo;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class CandidateFitTest {
  private static final Path WELLS = Path.of("testdata/wells");
  private static final Survey SURVEY = Survey.load();

  /** The Monte Carlo error of a row's log density is a few thousandths at 1,000 draws. */
  private static final double MEAN_DISTANCE = 0.005;

  @Test
  void theGradientMatchesFiniteDifferences() {
    double[][] predictors = Candidate.LOG.predictors(SURVEY, new int[0]);
    LogisticRegression model = new LogisticRegression(predictors, SURVEY.column("switch"));
    double[] beta = {0.3, -0.1, -0.9, 0.8, 0.1, 0.2, 0.5};
    double[] gradient = new double[beta.length];
    double[] unused = new double[beta.length];
    model.evaluate(beta, gradient);
    for (int p = 0; p < beta.length; p++) {
      double[] moved = beta.clone();
      moved[p] += 1e-5;
      double above = model.evaluate(moved, unused);
      moved[p] -= 2e-5;
      assertThat(gradient[p])
          .isCloseTo((above - model.evaluate(moved, unused)) / 2e-5, within(1e-4));
    }
  }

  @Test
  void theMismatchPutsLogArsenicInOneColumnAndChangesNoOther() {
    int arsenic = 3;
    for (Candidate sixth : Candidate.SIXTH) {
      double[][] fitted = sixth.predictors(SURVEY, new int[0]);
      assertThat(fitted[arsenic]).isEqualTo(SURVEY.column("arsenic"));
      fitted[arsenic] = SURVEY.column("log_arsenic");
      assertThat(sixth.mismatchedPredictors(SURVEY)).isDeepEqualTo(fitted);
    }
  }

  @Test
  @Tag("slow")
  void allFiveMatchRstanAndLoo() throws IOException {
    Table training = Table.read(WELLS.resolve("train.csv"));
    Table test = Table.read(WELLS.resolve("test.csv"));
    int[] trainingRows = rowsOfSurvey(training);
    int[] testRows = rowsOfSurvey(test);
    JsonNode elpd = Json.read(Files.readString(WELLS.resolve("expected.json"))).get("model_elpd");
    for (Candidate candidate : Candidate.FIVE) {
      String column = candidate.column();
      CandidateFit fit =
          new CandidateFit(
              candidate,
              SURVEY,
              trainingRows,
              CandidateSampler.EMBEDDED,
              WellsDesign.FULL.candidates().withDraws(1000));
      Loo loo = fit.loo();
      assertThat(loo.elpd())
          .as(column)
          .isCloseTo(elpd.get(column.substring("lpd_".length())).asDouble(), within(0.5));
      assertThat(meanDistance(loo.pointwise(), training.column(column).numbers()))
          .as(column)
          .isLessThan(MEAN_DISTANCE);
      assertThat(meanDistance(fit.holdout(testRows), test.column(column).numbers()))
          .as(column)
          .isLessThan(MEAN_DISTANCE);
    }
  }

  @Test
  @Tag("cmdstan")
  void theStanProgramAgreesWithTheEmbeddedSampler() {
    CandidateSampler stan = CandidateSampler.cmdStan("logistic.stan", Progress.NONE);
    int[] training = IntStream.range(0, 300).map(i -> 10 * i).toArray();
    int[] test = IntStream.range(0, 300).map(i -> 10 * i + 5).toArray();
    SamplerSettings chains = SamplerSettings.defaults().withWarmup(300);
    for (Candidate candidate : List.of(Candidate.LOG, Candidate.SPLINE_DIST)) {
      double[] embedded =
          new CandidateFit(candidate, SURVEY, training, CandidateSampler.EMBEDDED, chains)
              .holdout(test);
      double[] compiled = new CandidateFit(candidate, SURVEY, training, stan, chains).holdout(test);
      assertThat(meanDistance(embedded, compiled)).as(candidate.column()).isLessThan(MEAN_DISTANCE);
    }
  }

  /** The reference tables keep the survey's order, but not its row numbers. */
  private static int[] rowsOfSurvey(Table part) {
    List<String> names = List.of("dist100", "log_arsenic", "switch", "assoc");
    List<double[]> own = names.stream().map(name -> part.column(name).numbers()).toList();
    List<double[]> all = names.stream().map(SURVEY::column).toList();
    int[] rows = new int[part.rowCount()];
    for (int i = 0; i < rows.length; i++) {
      int row = i;
      rows[i] =
          IntStream.range(i == 0 ? 0 : rows[i - 1] + 1, Survey.HOUSEHOLDS)
              .filter(
                  j ->
                      IntStream.range(0, names.size())
                          .allMatch(c -> Math.abs(own.get(c)[row] - all.get(c)[j]) < 1e-6))
              .findFirst()
              .orElseThrow();
    }
    assertThat(SURVEY.table().rows(rows).column("edu").levels())
        .isEqualTo(part.column("edu").levels());
    return rows;
  }

  private static double meanDistance(double[] a, double[] b) {
    return Stats.mean(
        IntStream.range(0, a.length).mapToDouble(i -> Math.abs(a[i] - b[i])).toArray());
  }
}
