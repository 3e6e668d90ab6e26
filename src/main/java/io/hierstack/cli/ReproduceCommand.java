package io.hierstack.cli;

import io.hierstack.Engine;
import io.hierstack.common.InputException;
import io.hierstack.draws.SamplerSettings;
import io.hierstack.experiments.Claim;
import io.hierstack.experiments.StudyOutput;
import io.hierstack.experiments.StudyResult;
import io.hierstack.experiments.StudySettings;
import io.hierstack.experiments.election.ElectionCheck;
import io.hierstack.experiments.election.ElectionStudy;
import io.hierstack.experiments.gp.GpStudy;
import io.hierstack.experiments.shift.ShiftStudy;
import io.hierstack.experiments.toy.ToyStudy;
import io.hierstack.experiments.wells.WellsStudy;
import io.hierstack.internal.strings.Text;
import io.hierstack.internal.strings.TextTable;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reproduce",
    description = "Run one of the paper's studies from raw data, and judge its claims.",
    footer = "%nAn interrupted run resumes when the same command is given again.")
final class ReproduceCommand extends Subcommand {
  private static final List<String> STUDIES =
      List.of("toy", "wells", "gp", "election", "shift", "election-check");

  @Parameters(
      paramLabel = "STUDY",
      description =
          "toy, wells, gp, election or shift; election-check tests the closed form of election with CmdStan.")
  String name;

  @Option(names = "--quick", description = "Run a small version, to check that it works.")
  boolean quick;

  @Option(
      names = "--data",
      paramLabel = "PATH",
      description = "For gp, Neal's odata.txt; for election, the folder of polls.")
  @Nullable Path data;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Folder for results and checkpoints (default: reproduce-STUDY, or reproduce-STUDY-quick).")
  @Nullable Path out;

  @Option(names = "--force", description = "Replace earlier results; finished steps are reused.")
  boolean force;

  @Option(names = "--seed", paramLabel = "N", description = "Random seed (default: 1).")
  long seed = SamplerSettings.defaults().seed();

  @Option(
      names = "--engine",
      paramLabel = "auto|cmdstan|jvm",
      description = "What samples (default: auto, which here is the embedded sampler).")
  Engine engine = Engine.AUTO;

  @Option(
      names = "--sixth-model",
      description =
          "For wells, also try the extra regression of the authors' script, tested on arsenic as it was fitted, and on log arsenic as the script has it.")
  boolean sixthModel;

  @Override
  void run(Console console) {

    StudySettings settings = settings(console);
    StudyOutput output = new StudyOutput(settings, force);
    StudyResult result = study(settings);
    output.write(result);
    console.warnAll(output.warnings(result));
    if (console.wantsJson()) {
      console.printJson(output.summary(result));
      return;
    }
    console.print(result.title());
    for (Claim claim : result.claims()) {
      console.print(Text.format("%n  %-13s %s", claim.verdict(), claim.statement()));
      console.print(Text.format("  %-13s %s: %s", "", claim.measure(), claim.figure()));
    }
    console.print(System.lineSeparator() + TextTable.paragraph(Claim.LEGEND));
    console.print(Text.format("%nFigures: %s%nTables:  %s", output.page(), output.folder()));
  }

  private StudyResult study(StudySettings settings) {
    return switch (name) {
      case "toy" -> ToyStudy.run(settings);
      case "wells" -> new WellsStudy(settings).run(sixthModel);
      case "gp" -> GpStudy.run(settings);
      case "election" -> ElectionStudy.run(settings);
      case "shift" -> ShiftStudy.run(settings);
      default -> ElectionCheck.run(settings);
    };
  }

  private StudySettings settings(Console console) {
    if (!STUDIES.contains(name)) {
      throw new InputException("There is no study '" + name + "'. " + Text.suggest(name, STUDIES));
    }
    if (sixthModel && !name.equals("wells")) {
      throw new InputException("Only the wells study has a sixth model. Leave out --sixth-model.");
    }
    boolean needsCmdStan = name.equals("election-check");
    if (needsCmdStan && engine == Engine.JVM) {
      throw new InputException(name + " runs on CmdStan alone. Leave out --engine.");
    }
    return new StudySettings(
        name,
        quick,
        Optional.ofNullable(data),
        out != null ? out : Path.of("reproduce-" + name + (quick ? "-quick" : "")),
        SamplerSettings.defaults().withSeed(seed).seed(),
        engine == Engine.CMDSTAN || needsCmdStan,
        console.progress());
  }
}
