package io.hierstack.draws;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.common.InputException;
import io.hierstack.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PairingTest {
  @Test
  void anyShufflesOfLabelsEndInOneOrder() {
    Random random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      List<String> labels = new ArrayList<>(List.of("a", "b", "c", "d", "7"));
      Collections.shuffle(labels, random);
      List<String> common = List.copyOf(labels);
      Pairing pairing =
          trial % 2 == 0
              ? Pairing.ofModels()
              : Pairing.withTable(table(String.join(" ", labels)), List.of());
      for (String model : List.of("x", "y", "z")) {
        int[] order = pairing.add(model, Observations.labelled(labels));
        assertThat(IntStream.of(order).mapToObj(labels::get)).isEqualTo(common);
        Collections.shuffle(labels, random);
      }
      assertThat(pairing.typedWarnings()).isEmpty();
    }
  }

  @Test
  void labelledModelsArePairedAroundOneWithoutLabels() {
    Pairing pairing = Pairing.ofModels();
    pairing.add("plain", Observations.unlabelled(3));
    assertThat(pairing.add("x", named("b a c"))).containsExactly(0, 1, 2);
    assertThat(pairing.typedWarnings()).isEmpty();
    assertThat(pairing.add("y", named("a b c"))).containsExactly(1, 0, 2);
    assertThat(pairing.typedWarnings()).singleElement().asString().contains("'plain' have no");
  }

  /** A sorted data frame keeps its old row numbers, while Stan numbers the rows afresh. */
  @Test
  void positionsAreNotTakenForIdsUnlessTheUserSaysSo() {
    Pairing models = Pairing.ofModels();
    models.add("stan", indices("1 2 3"));
    assertThat(models.add("pymc", named("2 0 1"))).containsExactly(0, 1, 2);
    assertThat(models.typedWarnings()).singleElement().asString().contains("by position");

    Table ids = table("3 1 2");
    assertThat(Pairing.withTable(ids, List.of()).add("stan", indices("1 2 3")))
        .containsExactly(0, 1, 2);
    for (String own : List.of("1 2 3", "0 1 2")) {
      assertThat(Pairing.withTable(ids, List.of("id")).add("m", indices(own)))
          .containsExactly(2, 0, 1);
    }
  }

  @Test
  void aKeyIsFoundByItsValuesHoweverTheyAreSpelled() {
    Table rows =
        Table.builder()
            .add("label", new String[] {"cat", "dog", "cat"})
            .add(
                "at",
                new String[] {"2020-01-01 10:00:30", "2020-01-01 10:00:00", "2020-01-01 00:00:00"})
            .build();
    Observations moments = named("2020-01-01 2020-01-01T10:00 2020-01-01T10:00:30");
    assertThat(Pairing.withTable(rows, List.of()).add("m", moments)).containsExactly(2, 1, 0);
  }

  @Test
  void gridsArePairedCellByCell() {
    List<String> three = List.of("1", "2", "3");
    Observations stan = Observations.ofGrid(List.of(List.of("1", "2"), three), true);
    for (List<String> sites : List.of(List.of("0", "1"), List.of("west", "east"))) {
      Pairing pairing = Pairing.ofModels();
      pairing.add("python", Observations.ofGrid(List.of(sites, three), false));
      assertThat(pairing.add("stan", stan)).containsExactly(0, 2, 4, 1, 3, 5);
      assertThat(pairing.typedWarnings()).isEmpty();
    }
  }

  @Test
  void refusesOtherObservations() {
    assertRefused(indices("1 2 3"), indices("1 2 4"), "only 'b' has [4]; only 'a' has [3]");
    assertRefused(named("x y z"), named("x y w"), "only 'b' has [w]");
    assertRefused(named("x x y"), named("x y x"), "repeated");
    assertRefused(named("x y z"), Observations.unlabelled(2), "2 observations");
    assertThatThrownBy(() -> Pairing.withTable(table("y x w"), List.of()).add("m", named("x y z")))
        .hasMessageContainingAll("only 'm' has [z]", "[w]");
    Pairing unused = Pairing.withTable(table("x y z"), List.of("id"));
    unused.add("m", Observations.unlabelled(3));
    assertThatThrownBy(unused::typedWarnings).hasMessageContaining("--key cannot pair");
  }

  private static void assertRefused(Observations first, Observations second, String reason) {
    Pairing pairing = Pairing.ofModels();
    pairing.add("a", first);
    assertThatThrownBy(() -> pairing.add("b", second))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  private static Observations named(String labels) {
    return Observations.labelled(List.of(labels.split(" ")));
  }

  private static Observations indices(String labels) {
    return Observations.ofTuples(Arrays.stream(labels.split(" ")).map(List::of).toList(), true);
  }

  private static Table table(String ids) {
    return Table.builder().add("id", ids.split(" ")).build();
  }
}
