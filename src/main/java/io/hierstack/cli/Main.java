package io.hierstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_COMMAND_LIST;
import static picocli.CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST;

import io.hierstack.Engine;
import io.hierstack.Method;
import io.hierstack.internal.io.Resources;
import io.hierstack.internal.strings.Text;
import io.hierstack.model.Coding;
import io.hierstack.model.MissingModels;
import java.io.BufferedWriter;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code hierstack} command. */
@Command(
    name = "hierstack",
    usageHelpWidth = 100,
    commandListHeading = "",
    description = "Bayesian hierarchical stacking: learn where each of your models is good.",
    footer =
        "%nRun 'hierstack COMMAND --help' for a command's main options, or --help-all for all.")
public final class Main {
  private static final int SECONDS_TO_CLEAN_UP = 10;

  private static final String PREDICT = "Combine models, and predict";
  private static final String PREPARE = "Prepare and look at held-out scores";
  private static final String CHECK = "Check on held-out rows";
  private static final String SHARE = "Use a saved fit elsewhere";
  private static final String STAN = "Work with Stan, and with the paper";

  private static final List<Entry> COMMANDS =
      List.of(
          new Entry(PREDICT, "fit", FitCommand.class),
          new Entry(PREDICT, "blend", BlendCommand.class),
          new Entry(PREDICT, "predict", PredictCommand.class),
          new Entry(PREDICT, "ensemble", EnsembleCommand.class),
          new Entry(PREPARE, "score", ScoreCommand.class),
          new Entry(PREPARE, "loo", LooCommand.class),
          new Entry(PREPARE, "explore", ExploreCommand.class),
          new Entry(CHECK, "compare", CompareCommand.class),
          new Entry(CHECK, "backtest", BacktestCommand.class),
          new Entry(SHARE, "report", ReportCommand.class),
          new Entry(SHARE, "export", ExportCommand.class),
          new Entry(STAN, "stan", StanCommand.class),
          new Entry(STAN, "sample", SampleCommand.class),
          new Entry(STAN, "cmdstan", CmdStanCommand.class),
          new Entry(STAN, "reproduce", ReproduceCommand.class));

  private record Entry(String job, String name, Class<?> type) {}

  @Option(
      names = {"-h", "--help", "--help-all"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main() {}

  public static void main(String[] args) {

    // No option has these types, and loading their converters slows every start.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    CountDownLatch finished = new CountDownLatch(1);
    cancelOnSignal(Thread.currentThread(), finished);
    int status;
    try {
      status = run(args, writer(new StandardOutput(), false), writer(System.err, true));
    } finally {
      finished.countDown();
    }
    System.exit(status);
  }

  /** Runs one command and returns its exit status. */
  static int run(String[] args, PrintWriter out, PrintWriter err) {
    CommandLine line = commandLine(args).setOut(out).setErr(err);
    int status = line.execute(args);
    out.flush();
    err.flush();
    return status;
  }

  /** Reflecting on every command costs start-up time, so a named one is loaded alone. */
  static CommandLine commandLine(String... args) {
    List<Entry> named =
        COMMANDS.stream().filter(entry -> args.length > 0 && entry.name.equals(args[0])).toList();
    CommandLine line = new CommandLine(new Main());
    line.getCommandSpec().version("hierstack " + Resources.version());
    for (Entry entry : named.isEmpty() ? COMMANDS : named) {
      line.addSubcommand(entry.name, entry.type);
    }
    Map<String, CommandLine.IHelpSectionRenderer> sections =
        new HashMap<>(line.getHelpSectionMap());
    boolean all = List.of(args).contains("--help-all");
    sections.put(SECTION_KEY_OPTION_LIST, help -> HelpSections.render(help, all));
    line.setHelpSectionMap(sections);
    Map<String, CommandLine.IHelpSectionRenderer> top = new HashMap<>(sections);
    top.put(SECTION_KEY_COMMAND_LIST, Main::commandsByJob);
    line.getCommandSpec().usageMessage().sectionMap(top);
    acceptNames(line, Method.class);
    acceptNames(line, Engine.class);
    acceptNames(line, Coding.class);
    acceptNames(line, MissingModels.class);
    return line.setExpandAtFiles(false).setParameterExceptionHandler(Main::wrongArguments);
  }

  private static String commandsByJob(CommandLine.Help help) {
    Map<String, Map<String, CommandLine.Help>> byJob = new LinkedHashMap<>();
    for (Entry entry : COMMANDS) {
      CommandLine.Help command = help.subcommands().get(entry.name);
      if (command != null) {
        byJob.computeIfAbsent(entry.job, job -> new LinkedHashMap<>()).put(entry.name, command);
      }
    }
    StringBuilder text = new StringBuilder();
    byJob.forEach((job, own) -> text.append(Text.format("%n%s:%n%s", job, help.commandList(own))));
    return text.toString();
  }

  /** Takes an enum by the names that it prints, and suggests the nearest for a typo. */
  private static <E extends Enum<E>> void acceptNames(CommandLine line, Class<E> type) {
    List<E> constants = List.of(type.getEnumConstants());
    List<String> names = constants.stream().map(String::valueOf).toList();
    line.registerConverter(
        type,
        text -> {
          int position = names.indexOf(text.toLowerCase(Locale.ROOT));
          if (position < 0) {
            throw new TypeConversionException("'" + text + "'. " + Text.suggest(text, names));
          }
          return constants.get(position);
        });
  }

  private static int wrongArguments(ParameterException problem, String[] args) {
    CommandLine line = problem.getCommandLine();
    if (args.length == 0) {
      line.usage(line.getErr());
    } else {
      line.getErr().println("error: " + problem.getMessage());
      UnmatchedArgumentException.printSuggestions(problem, line.getErr());
      line.getErr().println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
    }
    return Subcommand.WRONG_INPUT;
  }

  /** Turns Ctrl-C into an interrupt, and waits while the work stops its children and tidies up. */
  private static void cancelOnSignal(Thread worker, CountDownLatch finished) {
    Runnable cancel =
        () -> {
          worker.interrupt();
          try {
            if (!finished.await(SECONDS_TO_CLEAN_UP, TimeUnit.SECONDS)) {
              System.err.println("error: Stopped before tidying up.");
            }
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        };
    Runtime.getRuntime().addShutdownHook(new Thread(cancel, "hierstack-cancel"));
  }

  private static PrintWriter writer(OutputStream stream, boolean flushEachLine) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(stream, UTF_8)), flushEachLine);
  }
}
