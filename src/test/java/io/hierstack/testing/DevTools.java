package io.hierstack.testing;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.hierstack.internal.io.Json;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** A connection to one tab, in the Chrome DevTools Protocol. */
final class DevTools implements WebSocket.Listener {
  private static final int SECONDS_TO_ANSWER = 180;

  private final BlockingQueue<String> incoming = new LinkedBlockingQueue<>();
  private final StringBuilder partial = new StringBuilder();
  private final List<JsonNode> events = new ArrayList<>();
  private final WebSocket socket;
  private int lastId;

  DevTools(URI address) {
    socket = HttpClient.newHttpClient().newWebSocketBuilder().buildAsync(address, this).join();
  }

  JsonNode call(String method, Map<String, ?> parameters) {
    int id = ++lastId;
    socket
        .sendText(Json.writeCompact(Map.of("id", id, "method", method, "params", parameters)), true)
        .join();
    JsonNode answer = receiveUntil(message -> message.path("id").asInt() == id);
    if (answer.has("error")) {
      throw new AssertionError(method + " failed: " + answer);
    }
    return answer.path("result");
  }

  /** The first event since {@link #forgetEvents} that matches, waiting for it if need be. */
  JsonNode await(Predicate<JsonNode> wanted) {
    return events.stream().filter(wanted).findFirst().orElseGet(() -> receiveUntil(wanted));
  }

  /** The parameters of each event of this name. */
  List<JsonNode> events(String method) {
    return events.stream()
        .filter(event -> event.path("method").asText().equals(method))
        .map(event -> event.path("params"))
        .toList();
  }

  void forgetEvents() {
    events.clear();
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    partial.append(text);
    if (last) {
      incoming.add(partial.toString());
      partial.setLength(0);
    }
    from.request(1);
    return CompletableFuture.completedFuture(true);
  }

  private JsonNode receiveUntil(Predicate<JsonNode> wanted) {
    try {
      while (true) {
        String text = incoming.poll(SECONDS_TO_ANSWER, TimeUnit.SECONDS);
        if (text == null) {
          throw new AssertionError("Chromium stopped answering");
        }
        JsonNode message = Json.read(text);
        if (message.has("method")) {
          events.add(message);
        }
        if (wanted.test(message)) {
          return message;
        }
      }
    } catch (InterruptedException | JsonProcessingException e) {
      throw new AssertionError(e);
    }
  }
}
