package io.hierstack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.common.InputException;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.model.MissingModels;
import io.hierstack.table.Table;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MissingModelsTest {
  private static final double NA = Double.NaN;
  private static final double NEVER = Double.NEGATIVE_INFINITY;

  /**
   * Where c is present, a, b and c win 1, 1 and 2 rows in 4. Elsewhere a and b win 3 and 1 in 4.
   */
  private static Table contest(int copies) {
    double[][] pattern = {
      {0, NEVER, NEVER}, {NEVER, 0, NEVER}, {NEVER, NEVER, 0}, {NEVER, NEVER, 0},
      {0, NEVER, NA}, {0, NEVER, NA}, {0, NEVER, NA}, {NEVER, 0, NA}
    };
    Table.Builder table = Table.builder();
    for (int k = 0; k < 3; k++) {
      double[] lpd = new double[8 * copies];
      for (int row = 0; row < lpd.length; row++) {
        lpd[row] = pattern[row % 8][k];
      }
      table.add("lpd_" + (char) ('a' + k), lpd);
    }
    return table.build();
  }

  private static Stacking renormalised(Table table) {
    return Stacking.of(table, MissingModels.RENORMALISE).engine(Engine.JVM);
  }

  @Test
  void gapsAreRefusedWithTheChoices() {
    assertThatThrownBy(() -> Stacking.of(contest(1)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("lpd_c", "4 rows", "renormalise", "drop", "--models", "-Inf");
  }

  @Test
  void droppingKeepsTheWholeRows() {
    StackingFit fit =
        Stacking.of(contest(1), MissingModels.DROP).method(Method.COMPLETE_POOLING).fit();
    assertThat(fit.training().rowCount()).isEqualTo(4);
    assertThat(fit.trainingWeights().row(0))
        .containsExactly(new double[] {0.25, 0.25, 0.5}, within(1e-8));
  }

  /**
   * The score factorises: c takes its half, and a and b split the rest by all their wins, 4 to 2.
   */
  @Test
  void constantWeightsMatchTheClosedForm() {
    Weights weights =
        renormalised(contest(1)).method(Method.COMPLETE_POOLING).fit().trainingWeights();
    assertThat(weights.row(0)).containsExactly(new double[] {1 / 3.0, 1 / 6.0, 0.5}, within(1e-5));
    assertThat(weights.row(4)).containsExactly(new double[] {2 / 3.0, 1 / 3.0, 0}, within(1e-5));
  }

  @Test
  void theEmbeddedSamplerFindsItAndTheFitSurvivesSaving(@TempDir Path folder) {
    StackingFit fit = assertNearClosedForm(Engine.JVM);
    fit.save(folder.resolve("fit"), false);
    StackingFit opened = StackingFit.load(folder.resolve("fit"));
    assertThat(opened.loo().elpd()).isCloseTo(fit.loo().elpd(), within(1e-3));
    assertThat(opened.meanWeights(contest(1)).row(4)[2]).isZero();
  }

  @Test
  @Tag("cmdstan")
  void cmdStanFindsIt() {
    assertNearClosedForm(Engine.CMDSTAN);
  }

  @Test
  void newRowsWithoutScoresAreJudgedByTheirPredictions() {
    StackingFit fit = renormalised(contest(1)).method(Method.COMPLETE_POOLING).fit();
    Table rows =
        Table.builder()
            .add("mean_a", new double[] {NA, 1, NA})
            .add("q50_b", new double[] {2, NA, NA})
            .add("mean_c", new double[] {3, NA, NA})
            .build();
    Weights weights = fit.meanWeights(rows);
    assertThat(weights.row(0)).containsExactly(new double[] {0, 0.25, 0.75}, within(1e-5));
    assertThat(weights.row(1)).containsExactly(1, 0, 0);
    assertThat(weights.row(2)).containsExactly(new double[] {1 / 3.0, 1 / 6.0, 0.5}, within(1e-5));
  }

  @Test
  void aSelectedModelGivesWayWhereItIsMissing() {
    Table table =
        Table.builder()
            .add("lpd_a", new double[] {-1, -1, NA})
            .add("lpd_b", new double[] {-3, -3, -2})
            .add("lpd_c", new double[] {-4, -4, -2})
            .build();
    Weights weights = renormalised(table).method(Method.SELECTION).fit().trainingWeights();
    assertThat(weights.row(0)).containsExactly(1, 0, 0);
    assertThat(weights.row(2)).containsExactly(0, 0.5, 0.5);
  }

  private static StackingFit assertNearClosedForm(Engine engine) {
    StackingFit fit =
        renormalised(contest(100))
            .engine(engine)
            .sampler(SamplerSettings.defaults().withChains(2).withWarmup(300).withDraws(500))
            .fit();
    assertThat(fit.trainingWeights().row(0))
        .containsExactly(new double[] {1 / 3.0, 1 / 6.0, 0.5}, within(0.01));
    assertThat(fit.trainingWeights().row(4))
        .containsExactly(new double[] {2 / 3.0, 1 / 3.0, 0}, within(0.01));
    return fit;
  }
}
