package io.hierstack.cli;

import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.OptionSpec;

/** Lists a command's main flags first, and the rest under the same headings in every command. */
final class HelpSections {
  private record Section(String heading, String flags) {
    boolean has(OptionSpec option) {
      return List.of(flags.split(" ")).contains(option.longestName().substring(2));
    }
  }

  private static final int FEW = 10;

  private static final List<Section> SECTIONS =
      List.of(
          new Section(
              "The weights",
              "models method dirichlet coding row-weights recency prior-only missing-models"),
          new Section("Predictions and draws", "family positive counts lower variable key"),
          new Section("Sampling", "engine seed chains warmup draws adapt-delta max-depth"),
          new Section(
              "Reading tables",
              "sheet delimiter decimal encoding date-order header-row na-is-level"),
          new Section("Output", "force json quiet debug help"));

  private HelpSections() {}

  static String render(Help help) {
    List<OptionSpec> rest = new ArrayList<>(help.commandSpec().options());
    rest.removeIf(OptionSpec::hidden);
    if (rest.size() <= FEW) {
      return help.optionList();
    }
    StringBuilder later = new StringBuilder();
    for (Section section : SECTIONS) {
      List<OptionSpec> own = rest.stream().filter(section::has).toList();
      rest.removeAll(own);
      if (!own.isEmpty()) {
        later
            .append(Text.format("%n%s:%n", section.heading))
            .append(help.optionListExcludingGroups(own));
      }
    }
    return help.optionListExcludingGroups(rest) + later;
  }
}
