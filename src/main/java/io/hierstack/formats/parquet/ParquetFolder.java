package io.hierstack.formats.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.common.InputException;
import io.hierstack.formats.CellSink;
import io.hierstack.formats.ColumnSource;
import io.hierstack.formats.Format;
import io.hierstack.formats.Input;
import io.hierstack.formats.Limit;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The Parquet files below a folder as one table, in the order of their names. A folder named {@code
 * key=value} gives its files a column. Columns are matched by name.
 */
public final class ParquetFolder implements ColumnSource {
  private static final Set<String> NO_VALUE = Set.of("__HIVE_DEFAULT_PARTITION__", "NULL");

  /** Such a folder keeps old files beside the current ones, so its rows would count twice. */
  private static final List<String> VERSION_LOGS = List.of("_delta_log", ".hoodie");

  private static final int DEEPEST = 20;

  private record Part(Path path, ParquetFile file, List<String> names, Map<String, String> keys) {}

  private final List<Part> parts = new ArrayList<>();
  private final List<String> names;
  private final int rowCount;

  public ParquetFolder(Path folder) throws IOException {
    if (VERSION_LOGS.stream().anyMatch(log -> Files.exists(folder.resolve(log)))) {
      throw new InputException(
          folder + " is a Delta Lake or Hudi table. Export its current version as Parquet.");
    }
    collect(folder, Map.of(), 0);
    if (parts.isEmpty()) {
      throw new InputException(folder + " is a folder with no Parquet files. Name a file.");
    }
    Set<String> all = new LinkedHashSet<>();
    parts.forEach(part -> all.addAll(part.names));
    parts.forEach(part -> all.addAll(part.keys.keySet()));
    this.names = List.copyOf(all);
    this.rowCount = Limit.ROWS.check(parts.stream().mapToLong(part -> part.file.rowCount()).sum());
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public int rowCount() {
    return rowCount;
  }

  @Override
  public void read(int column, CellSink sink) {
    for (Part part : parts) {
      int index = part.names.indexOf(names.get(column));
      String key = part.keys.getOrDefault(names.get(column), "");
      for (int row = 0; index < 0 && row < part.file.rowCount(); row++) {
        sink.text(key);
      }
      try {
        if (index >= 0) {
          part.file.read(index, sink);
        }
      } catch (IOException e) {
        throw Input.cannotRead(part.path, e);
      }
    }
  }

  private void collect(Path folder, Map<String, String> keys, int depth) throws IOException {
    if (depth > DEEPEST) {
      throw new InputException(folder + " lies too deep. Look for a link that leads in a circle.");
    }
    List<Path> entries;
    try (Stream<Path> listing = Files.list(folder)) {
      entries = listing.sorted().toList();
    }
    for (Path entry : entries) {
      String name = String.valueOf(entry.getFileName());
      int equals = name.indexOf('=');
      // Writers and file managers leave marks and checksums beside the data.
      if (name.startsWith(".") || (name.startsWith("_") && equals < 0)) {
        continue;
      }
      if (!Files.isDirectory(entry)) {
        add(entry, keys);
        continue;
      }
      Map<String, String> deeper = new LinkedHashMap<>(keys);
      if (equals > 0) {
        String value = name.substring(equals + 1);
        deeper.put(
            decode(name.substring(0, equals)), NO_VALUE.contains(value) ? "" : decode(value));
      }
      collect(entry, deeper, depth + 1);
    }
  }

  private void add(Path path, Map<String, String> keys) {
    try (Input input = Input.open(path)) {
      if (input.format() != Format.PARQUET) {
        throw new InputException(
            path
                + " is not Parquet, and a folder is a table only if all its files are. Name one"
                + " file, or move this one away.");
      }
      ParquetFile file = ParquetFile.open(path);
      parts.add(new Part(path, file, file.names(), keys));
    } catch (IOException e) {
      throw Input.cannotRead(path, e);
    }
  }

  private static String decode(String escaped) {
    return URLDecoder.decode(
        escaped.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }
}
