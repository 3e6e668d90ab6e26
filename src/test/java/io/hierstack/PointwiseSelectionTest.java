package io.hierstack;

import static org.assertj.core.api.Assertions.assertThat;

import io.hierstack.draws.SamplerSettings;
import io.hierstack.table.Table;
import io.hierstack.testing.Simulated;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PointwiseSelectionTest {
  @Test
  void eachRowTakesTheModelThatWinsItsCell(@TempDir Path folder) {
    // Model a is one nat better in cell 0, and b in cell 1.
    int[] cell = IntStream.range(0, 80).map(row -> row % 2).toArray();
    Table table =
        Table.builder()
            .add("cell", cell)
            .add("lpd_a", Simulated.column(80, row -> -1 - cell[row]))
            .add("lpd_b", Simulated.column(80, row -> -2 + cell[row]))
            .build();
    Stacking stacking =
        Stacking.of(table)
            .by("cells(cell)")
            .engine(Engine.JVM)
            .sampler(SamplerSettings.defaults().withChains(2).withWarmup(100).withDraws(100));
    stacking.method(Method.POINTWISE_SELECTION).fit().save(folder.resolve("fit"), false);
    StackingFit fit = StackingFit.load(folder.resolve("fit"));

    assertThat(fit.weights(table).mean("b"))
        .containsExactly(IntStream.of(cell).asDoubleStream().toArray());
    assertThat(fit.loo().elpd()).isEqualTo(-80);
    assertThat(stacking.fit().meanWeights(table).pointwiseSelection().mean("b"))
        .containsExactly(fit.weights(table).mean("b"));
  }
}
