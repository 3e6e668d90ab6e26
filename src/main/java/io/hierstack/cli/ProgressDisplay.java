package io.hierstack.cli;

import io.hierstack.common.Progress;
import io.hierstack.internal.strings.Text;
import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows progress as a bar on a terminal, and as an occasional line in a log. */
final class ProgressDisplay implements Progress, AutoCloseable {
  private static final long NANOS_BEFORE_BAR = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long NANOS_BETWEEN_LINES = TimeUnit.SECONDS.toNanos(10);
  private static final int BAR_WIDTH = 79;

  private final PrintWriter err;
  private final boolean quiet;
  private final boolean terminal = onTerminal();
  private String stage = "";
  private long lastShown = System.nanoTime();
  private @Nullable ProgressBar bar;

  ProgressDisplay(PrintWriter err, boolean quiet) {
    this.err = err;
    this.quiet = quiet;
  }

  @Override
  public synchronized void report(String stage, long done, long total) {
    if (quiet) {
      return;
    }
    long now = System.nanoTime();
    if (!stage.equals(this.stage)) {
      close();
      this.stage = stage;
      lastShown = now;
    }
    if (bar != null) {
      bar.stepTo(done);
    } else if (terminal && now - lastShown > NANOS_BEFORE_BAR) {
      bar = Bars.open(stage, total).stepTo(done);
    } else if (!terminal && now - lastShown > NANOS_BETWEEN_LINES) {
      lastShown = now;
      line(Text.format("%s: %d%%", stage, 100 * done / Math.max(total, 1)));
    }
  }

  @Override
  public void note(String message) {
    if (!quiet) {
      line(message);
    }
  }

  synchronized void line(String text) {
    close();
    err.println(text);
    err.flush();
  }

  @Override
  public synchronized void close() {
    if (bar != null) {
      bar.close();
      bar = null;
    }
  }

  /** Some Java releases give a console to redirected programs too; its isTerminal then tells. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean onTerminal() {
    java.io.Console console = System.console();
    try {
      return console != null
          && (Boolean) java.io.Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException olderJava) {
      return true;
    }
  }

  /** A class of its own, so that quick commands never load the progress bar's library. */
  private static final class Bars {
    static ProgressBar open(String stage, long total) {
      return new ProgressBarBuilder()
          .setTaskName(stage)
          .setInitialMax(total)
          .setStyle(ProgressBarStyle.ASCII)
          .setUpdateIntervalMillis(200)
          .setConsumer(new ConsoleProgressBarConsumer(System.err, BAR_WIDTH))
          .clearDisplayOnFinish()
          .build();
    }
  }
}
