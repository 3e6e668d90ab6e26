package io.hierstack.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hierstack.table.Table;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The arguments of a request, or an object nested in them. The client leaves out unused ones. */
public final class Request {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final JsonNode arguments;
  private final List<byte[]> parts;

  private Request(JsonNode arguments, List<byte[]> parts) {
    this.arguments = arguments;
    this.parts = parts;
  }

  static Request read(DataInputStream in) throws IOException {
    List<byte[]> parts = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      byte[] part = new byte[in.readInt()];
      in.readFully(part);
      parts.add(part);
    }
    return new Request(JSON.readTree(parts.get(0)), parts);
  }

  public boolean has(String name) {
    return arguments.has(name);
  }

  public String text(String name) {
    return arguments.path(name).asText();
  }

  public List<String> texts(String name) {
    return objects(name).stream().map(item -> item.arguments.asText()).toList();
  }

  public List<Request> objects(String name) {
    List<Request> objects = new ArrayList<>();
    arguments.path(name).forEach(object -> objects.add(new Request(object, parts)));
    return objects;
  }

  /**
   * A table is a list of columns with a {@code name} and {@code values}. If a column has {@code
   * texts}, its values are positions in that list; {@code labels} says that they are not numbers,
   * whatever they look like.
   */
  public Table table(String name) {
    Table.Builder table = Table.builder().source(name);
    for (Request column : objects(name)) {
      double[] values = column.doubles("values");
      if (!column.has("texts")) {
        table.add(column.text("name"), values);
        continue;
      }
      List<String> texts = column.texts("texts");
      String[] cells = new String[values.length];
      Arrays.setAll(cells, row -> texts.get((int) values[row]));
      if (column.has("labels")) {
        table.addLabels(column.text("name"), cells);
      } else {
        table.add(column.text("name"), cells);
      }
    }
    return table.build();
  }

  int integer(String name) {
    return arguments.path(name).asInt();
  }

  double[] doubles(String name) {
    return has(name) ? matrix(name, 1)[0] : new double[0];
  }

  double[][] matrix(String name, int rows) {
    byte[] part = parts.get(arguments.path(name).path("part").asInt());
    DoubleBuffer values = ByteBuffer.wrap(part).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    double[][] matrix = new double[rows][values.remaining() / rows];
    Arrays.stream(matrix).forEach(values::get);
    return matrix;
  }
}
