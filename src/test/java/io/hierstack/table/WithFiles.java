package io.hierstack.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.common.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.io.TempDir;

/** Reads tables from text, by way of a real file named t.csv. */
abstract class WithFiles {
  static final ReadOptions DEFAULTS = ReadOptions.defaults();

  @TempDir Path folder;

  Path file(byte[] content) {
    try {
      return Files.write(folder.resolve("t.csv"), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Table read(String content) {
    return read(content, DEFAULTS);
  }

  Table read(String content, ReadOptions options) {
    return Table.read(file(content.getBytes(UTF_8)), options);
  }

  static String csv(Table table) {
    StringBuilder text = new StringBuilder();
    table.write(text);
    return text.toString();
  }

  static void assertRefused(ThrowingCallable action, String... parts) {
    assertThatThrownBy(action).isInstanceOf(InputException.class).hasMessageContainingAll(parts);
  }
}
