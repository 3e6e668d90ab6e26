package io.hierstack.cli;

import io.hierstack.StackingFit;
import io.hierstack.bridge.Bridge;
import io.hierstack.bridge.Operations;
import io.hierstack.bridge.Reply;
import io.hierstack.bridge.Request;
import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.internal.io.AtomicOutput;
import io.hierstack.table.ReadOptions;
import io.hierstack.table.Table;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * The process that the Python package starts. It learns weights by the command line's own commands,
 * so that both have the same options, defaults and results.
 */
public final class BridgeMain {
  private static final Operations LIBRARY = new Operations();

  private BridgeMain() {}

  /** Serves until standard input ends, and then removes the temporary folder that is named. */
  public static void main(String[] args) {
    DataOutputStream replies =
        new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)));
    // Anything that a library prints would corrupt the replies.
    System.setOut(System.err);
    int status = 0;
    try {
      new Bridge(replies, BridgeMain::answer).serve(new DataInputStream(System.in));
    } catch (InterruptedException | RuntimeException | Error failure) {
      // If reading fails, as when a request exceeds the heap, busy workers must not keep us alive.
      System.err.println(failure);
      status = Subcommand.FAILED;
    }
    AtomicOutput.deleteQuietly(Path.of(args[0]));
    System.exit(status);
  }

  private static Object answer(Request request, Reply reply) {
    return request.text("operation").equals("command")
        ? run(parse(request), request, reply)
        : LIBRARY.run(request, reply);
  }

  private static Object run(Subcommand command, Request request, Reply reply) {
    ClientConsole console = new ClientConsole(request, reply);
    if (command instanceof FitCommand fitting) {
      StackingFit fit = fitting.learn(console);
      fit.save(Path.of(request.text("fit")), false);
      console.warnAll(fit.typedWarnings());
      console.result = LIBRARY.keep(request, fit);
    } else {
      command.run(console);
    }
    reply.warn(console.warnings());
    return console.result;
  }

  /** Lists of names are set as they are, because the parser would split a name at its commas. */
  private static Subcommand parse(Request request) {
    String name = request.text("command");
    CommandLine line = Objects.requireNonNull(Main.commandLine(name).getSubcommands().get(name));
    List<String> arguments = new ArrayList<>(List.of(name, "data"));
    List<Runnable> lists = new ArrayList<>();
    for (Request flag : request.objects("flags")) {
      OptionSpec option = line.getCommandSpec().findOption(flag.text("name"));
      if (option == null) {
        throw new InputException(flag.text("name") + " cannot be used with " + name + ".");
      } else if (option.type() == List.class) {
        lists.add(() -> option.setValue(flag.texts("values")));
      } else {
        flag.texts("values").forEach(value -> arguments.add(flag.text("name") + "=" + value));
      }
    }
    try {
      line.getParent().parseArgs(arguments.toArray(String[]::new));
    } catch (ParameterException e) {
      String message = String.valueOf(e.getMessage());
      throw new InputException(message.replaceFirst("option '(.*?)'( \\(.*?\\))?", "$1"), e);
    }
    lists.forEach(Runnable::run);
    return line.getCommand();
  }

  /** Takes its tables from a request, in place of files, and prints nothing. */
  private static final class ClientConsole extends Console {
    private final Request request;
    private final Reply reply;
    private Object result = Map.of();

    ClientConsole(Request request, Reply reply) {
      super(new PrintWriter(Writer.nullWriter()), new PrintWriter(Writer.nullWriter()), true, true);
      this.request = request;
      this.reply = reply;
    }

    @Override
    Table read(Path name, ReadOptions options) {
      return request.table(name.toString());
    }

    @Override
    Progress progress() {
      return reply;
    }

    @Override
    void printJson(Map<String, ?> json) {
      result = json;
    }
  }
}
