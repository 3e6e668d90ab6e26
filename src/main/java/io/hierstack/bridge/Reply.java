package io.hierstack.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.common.InputException;
import io.hierstack.common.Progress;
import io.hierstack.common.Spelling;
import io.hierstack.common.Warning;
import io.hierstack.internal.io.Json;
import io.hierstack.internal.strings.Numbers;
import io.hierstack.table.Column;
import io.hierstack.table.Table;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;

/** All that goes back for one request, with Python's arguments in place of flags. */
public final class Reply implements Progress {
  private static final long NANOSECONDS_BETWEEN_REPORTS = 200_000_000;

  private final int id;
  private final DataOutputStream out;
  private final List<byte[]> parts = new ArrayList<>();
  private final List<Map<String, Object>> warnings = new ArrayList<>();
  private volatile long lastReport = System.nanoTime();

  Reply(int id, DataOutputStream out) {
    this.id = id;
    this.out = out;
  }

  @Override
  public void report(String stage, long done, long total) {
    if (System.nanoTime() - lastReport > NANOSECONDS_BETWEEN_REPORTS) {
      lastReport = System.nanoTime();
      send(Map.of("id", id, "progress", List.of(stage, done, total)), List.of());
    }
  }

  @Override
  public void note(String message) {
    send(Map.of("id", id, "note", Spelling.PYTHON.respell(message)), List.of());
  }

  public void warn(Collection<Warning> more) {
    for (Warning warning : more) {
      Map<String, Object> map = warning.toMap();
      map.put("message", Spelling.PYTHON.respell(warning.message()));
      warnings.add(map);
    }
  }

  /** Adds a part to the final message, and returns what stands for it in the result. */
  Object doubles(double... values) {
    ByteBuffer bytes = ByteBuffer.allocate(Math.multiplyExact(values.length, Double.BYTES));
    bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(values);
    parts.add(bytes.array());
    return Map.of("part", parts.size());
  }

  /** Each column under its name: numbers in binary, and anything else as a list of texts. */
  Map<String, Object> columns(Table table) {
    Map<String, Object> columns = new LinkedHashMap<>();
    for (String name : table.columnNames()) {
      Column column = table.column(name);
      columns.put(
          name, column.kind() == Column.Kind.NUMBER ? doubles(numbers(column)) : column.texts());
    }
    return columns;
  }

  void succeed(Object result) {
    send(Map.of("id", id, "result", result, "warnings", warnings), parts);
  }

  void fail(String kind, String message) {
    send(Map.of("id", id, "error", kind, "message", Spelling.PYTHON.respell(message)), List.of());
  }

  /** A result may hold missing and infinite values, which {@link Column#numbers} refuses. */
  private static double[] numbers(Column column) {
    try {
      return column.numbers();
    } catch (InputException notAllFinite) {
      return Arrays.stream(column.texts()).mapToDouble(Numbers::parse).toArray();
    }
  }

  private void send(Map<String, Object> head, List<byte[]> rest) {
    List<byte[]> all = new ArrayList<>(List.of(Json.writeCompact(head).getBytes(UTF_8)));
    all.addAll(rest);
    synchronized (out) {
      try {
        out.writeInt(all.size());
        for (byte[] part : all) {
          out.writeInt(part.length);
          out.write(part);
        }
        out.flush();
      } catch (IOException e) {
        throw new CancellationException("The client has gone.");
      }
    }
  }
}
