package io.hierstack.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hierstack.common.InputException;
import io.hierstack.table.ReadOptions;
import io.hierstack.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** The flags reach the reader. */
class TableOptionsTest {
  private static ReadOptions parse(String flags) {
    return CommandLine.populateCommand(new TableOptions(), flags.split(" ")).options();
  }

  @Test
  void everyFlagTakesEffect(@TempDir Path folder) throws IOException {
    Path path = folder.resolve("t.txt");
    Files.writeString(path, "a:b:c:d\ng:é:x:day\nNA:1:1,234:03/04/2016\n", ISO_8859_1);
    String flags =
        "--delimiter : --decimal comma --encoding latin1 --date-order DMY --header-row 2"
            + " --na-is-level";
    Table table = Table.read(path, parse(flags));
    StringBuilder csv = new StringBuilder();
    table.write(csv);
    assertThat(csv).hasToString("g,é,x,day\n\"NA\",1,1.234,2016-04-03\n");
    assertThat(table.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"--delimiter,ab", "--decimal,x", "--encoding,?", "--date-order,x", "--header-row,0"})
  void wrongValuesNameTheirFlag(String flag, String value) {
    assertThatThrownBy(() -> parse(flag + " " + value))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(flag);
  }
}
