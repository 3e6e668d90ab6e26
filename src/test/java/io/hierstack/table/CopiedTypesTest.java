package io.hierstack.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CopiedTypesTest {
  @Test
  void columnsThatCameFromParquetAreWrittenWithTheirTypes(@TempDir Path folder) {
    Table keys = Table.read(Path.of("testdata/panel/keys.parquet"));

    TableOutput.write(folder.resolve("out.parquet"), false, keys::write, keys);

    Table copy = Table.read(folder.resolve("out.parquet"));
    assertThat(keys.columnNames())
        .map(name -> keys.column(name).parquetType())
        .hasSize(5)
        .doesNotHaveDuplicates()
        .doesNotContainNull();
    for (String name : keys.columnNames()) {
      assertThat(copy.column(name).parquetType()).isEqualTo(keys.column(name).parquetType());
      assertThat(copy.column(name).texts()).isEqualTo(keys.column(name).texts());
    }
  }
}
