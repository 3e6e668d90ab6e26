package io.hierstack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hierstack.draws.SamplerSettings;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import io.hierstack.verdict.IdleModels;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class IdleModelsTest {
  /** Normal models of data from a mixture at -1 and 1; the third model is far off. */
  private static Table table() {
    Random random = new Random(1);
    double[] y = Simulated.column(600, row -> 2 * (row % 2) - 1 + random.nextGaussian());
    Table.Builder table = Table.builder();
    new TreeMap<>(Map.of("left", -1.0, "right", 1.0, "far", 8.0))
        .forEach(
            (name, mean) ->
                table.add(
                    "lpd_" + name,
                    Simulated.column(600, row -> -1 - Math.pow(y[row] - mean, 2) / 2)));
    return table.build();
  }

  @Test
  void theCostMatchesARefitWithoutThem() {
    SamplerSettings sampler =
        SamplerSettings.defaults().withChains(2).withWarmup(200).withDraws(500);
    StackingFit all = Stacking.of(table()).engine(Engine.JVM).sampler(sampler).fit();
    StackingFit rest =
        Stacking.of(table(), List.of("left", "right")).engine(Engine.JVM).sampler(sampler).fit();
    assertThat(all.trainingDensities().warnings()).isEmpty();
    IdleModels idle = all.idleModels();
    assertThat(idle.models()).containsExactly("far");
    assertThat(idle.cost()).isCloseTo(all.loo().elpd() - rest.loo().elpd(), within(0.5));
    assertThat(idle.toString()).contains("you can stop running it");
    assertThat(rest.idleModels().models()).isEmpty();
    assertThat(
            Stacking.of(table().rows(new int[] {0, 1, 2, 3}))
                .method(Method.COMPLETE_POOLING)
                .fit()
                .idleModels()
                .models())
        .isEmpty();
  }

  @Test
  void aModelThatAloneExplainsARowIsKept() {
    Table table = table();
    for (String column : List.of("lpd_left", "lpd_right")) {
      double[] lpd = table.column(column).logDensities();
      lpd[0] = Double.NEGATIVE_INFINITY;
      table = table.with(column, lpd);
    }
    IdleModels idle = Stacking.of(table).method(Method.COMPLETE_POOLING).fit().idleModels();
    assertThat(idle.cost()).isInfinite();
    assertThat(idle.toString()).contains("Keep it").doesNotContain("stop");
  }
}
