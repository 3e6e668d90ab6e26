package io.hierstack.bridge;

import io.hierstack.common.HierstackException;
import io.hierstack.common.InputException;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;

/**
 * Answers one client until its stream ends, each request on a thread of its own.
 *
 * <p>A message is a count of parts, then each part's length and bytes; counts and lengths are
 * big-endian 32-bit integers. The first part is a JSON object. It refers by position to the others,
 * which hold little-endian doubles.
 *
 * <p>A request has {@code protocol}, {@code id}, {@code operation} and that operation's arguments.
 * Replies carry its {@code id}: any number with {@code progress} or {@code note}, then one with
 * {@code result} and {@code warnings}, or with {@code error}. The operation {@code cancel} has no
 * reply, and interrupts the request with its id.
 */
public final class Bridge {
  private static final int PROTOCOL = 1;
  private static final int SECONDS_TO_CLEAN_UP = 5;

  private final ExecutorService workers = Executors.newCachedThreadPool();
  private final Map<Integer, Future<?>> running = new ConcurrentHashMap<>();
  private final DataOutputStream out;
  private final BiFunction<Request, Reply, Object> operations;

  /** The function gives each request's result, in a form that can be written as JSON. */
  public Bridge(DataOutputStream out, BiFunction<Request, Reply, Object> operations) {
    this.out = out;
    this.operations = operations;
  }

  /** Returns when the client has gone, after stopping the work that it left. */
  public void serve(DataInputStream in) throws InterruptedException {
    try {
      while (true) {
        accept(Request.read(in));
      }
    } catch (IOException clientHasGone) {
      workers.shutdownNow();
      workers.awaitTermination(SECONDS_TO_CLEAN_UP, TimeUnit.SECONDS);
    }
  }

  private void accept(Request request) {
    int id = request.integer("id");
    if (!request.text("operation").equals("cancel")) {
      FutureTask<Boolean> task = new FutureTask<>(() -> answer(id, request), true);
      running.put(id, task);
      workers.execute(task);
    } else if (running.remove(id) instanceof FutureTask<?> task) {
      task.cancel(true);
    }
  }

  private void answer(int id, Request request) {
    Reply reply = new Reply(id, out);
    try {
      if (request.integer("protocol") != PROTOCOL) {
        throw new HierstackException(
            "The engine speaks protocol " + PROTOCOL + ", and this client does not. Reinstall it.");
      }
      reply.succeed(operations.apply(request, reply));
    } catch (HierstackException e) {
      reply.fail(e instanceof InputException ? "input" : "engine", String.valueOf(e.getMessage()));
    } catch (OutOfMemoryError e) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      reply.fail("memory", "The engine ran out of memory at " + megabytes + " MB.");
    } catch (RuntimeException | Error e) {
      // The client waits for an answer, whatever went wrong.
      reply.fail("engine", "Unexpected " + e + " in " + Arrays.toString(e.getStackTrace()));
    } finally {
      running.remove(id);
    }
  }
}
