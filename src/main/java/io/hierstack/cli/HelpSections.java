package io.hierstack.cli;

import io.hierstack.internal.strings.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.OptionSpec;

/** Lists a command's main flags, and for --help-all the rest, under headings that all share. */
final class HelpSections {
  private record Section(String heading, String flags) {}

  /** The flags that --help shows, in order. A command that is not here shows all of its own. */
  private static final Map<String, String> MAIN_FLAGS =
      Map.of(
          "fit", "outcome by group series models missing-models metric method out force json",
          "blend", "out keep quantiles draws columns missing-models mixture force json",
          "predict", "out missing-models force json",
          "score", "outcome models family positive model out force json",
          "loo", "model data out group folds holdout variable key force json",
          "explore", "outcome models covariates group missing-models out force json",
          "compare", "outcome by folds test group models baselines metric report force json",
          "backtest", "outcome by time horizon window start series metric out report force json",
          "ensemble", "truth out reference-date by target exclude force json",
          "stan", "outcome by models prior-only out force json");

  private static final Section SAMPLING =
      new Section("Sampling", "engine seed chains warmup draws adapt-delta max-depth");

  private static final List<Section> SECTIONS =
      List.of(
          new Section(
              "The weights",
              "models method dirichlet coding row-weights time recency prior-only missing-models"),
          new Section(
              "Predictions and draws",
              "family positive counts lower model variable key calibrate no-calibrate series origin"),
          SAMPLING,
          new Section(
              "Reading tables",
              "sheet delimiter decimal encoding date-order header-row na-is-level"),
          new Section("Output", "force json quiet debug help-all"));

  private HelpSections() {}

  static String render(Help help, boolean all) {
    String command = help.commandSpec().name();
    if (!MAIN_FLAGS.containsKey(command)) {
      return help.optionList();
    }
    List<OptionSpec> rest = new ArrayList<>(help.commandSpec().options());
    rest.removeIf(OptionSpec::hidden);
    if (command.equals("stan")) {
      // It samples nothing, and takes these flags only so that a fit's command can be reused.
      take(SAMPLING.flags, rest);
    }
    String main = list(help, take(MAIN_FLAGS.get(command), rest));
    if (!all) {
      return main + Text.format("%nRun 'hierstack %s --help-all' for every option.%n", command);
    }
    StringBuilder later = new StringBuilder();
    for (Section section : SECTIONS) {
      List<OptionSpec> own = take(section.flags, rest);
      if (!own.isEmpty()) {
        later.append(Text.format("%n%s:%n", section.heading)).append(list(help, own));
      }
    }
    return main + list(help, rest) + later;
  }

  /** Removes the options with these names from the list, and gives them in the names' order. */
  private static List<OptionSpec> take(String flags, List<OptionSpec> options) {
    List<OptionSpec> taken = new ArrayList<>();
    for (String flag : flags.split(" ", -1)) {
      options.stream().filter(o -> List.of(o.names()).contains("--" + flag)).forEach(taken::add);
      options.removeAll(taken);
    }
    return taken;
  }

  private static String list(Help help, List<OptionSpec> options) {
    return help.optionListExcludingGroups(
        options, help.createDefaultLayout(), null, help.parameterLabelRenderer());
  }
}
