package io.hierstack.table;

import io.hierstack.common.InputException;
import io.hierstack.internal.Numbers;
import io.hierstack.internal.Sha256;
import io.hierstack.internal.TextInput;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/** Reads a file into a table. */
final class TableReader {
  private TableReader() {}

  static Table read(Path path, ReadOptions options) {
    MessageDigest digest = Sha256.digest();
    List<String> warnings = new ArrayList<>();
    String source = TextInput.name(path);
    try (Reader text = TextInput.open(path, options.encoding, digest, warnings::add)) {
      List<CSVRecord> records = CSVFormat.DEFAULT.parse(text).getRecords();
      if (records.size() < 2) {
        throw new InputException(source + " has no rows.");
      }
      int count = records.size() - 1;
      Rows rows = new Rows(source, count, null, IntStream.range(2, count + 2).toArray());
      List<Column> columns = new ArrayList<>();
      for (String name : records.get(0)) {
        Cells.Builder cells = new Cells.Builder('.');
        for (CSVRecord record : records.subList(1, records.size())) {
          cells.add(FormulaGuard.restore(Numbers.trim(record.get(columns.size()))));
        }
        columns.add(new Column(name, new Values(cells.build(), Notation.STANDARD), rows));
      }
      return new Table(columns, rows, warnings, Sha256.hex(digest));
    } catch (IOException e) {
      throw TextInput.cannotRead(path, e);
    } catch (UncheckedIOException e) {
      throw TextInput.cannotRead(path, new IOException(e));
    }
  }
}
