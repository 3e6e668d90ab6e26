package io.hierstack.formats;

import io.hierstack.common.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The kinds of file that are read. The content decides, never the name. */
public enum Format {
  TEXT("text"),
  PARQUET("a Parquet file"),
  XLSX("an Excel workbook"),
  /** .rds or .RData. */
  R("an R file"),
  /** HDF5, of which NetCDF-4 is a kind. */
  NETCDF("an HDF5 or NetCDF file"),
  NPY("a NumPy array"),
  NPZ("a NumPy archive");

  private static final String TO_PARQUET = "(f).to_parquet('table.parquet') in Python.";
  private static final String SAVE_SHEET = "Save it as .xlsx or CSV.";

  /** A format that is only recognised, so as to say how to convert it. */
  private record Foreign(String name, String remedy, String... magics) {}

  private static final List<Foreign> FOREIGN =
      List.of(
          new Foreign(
              "an Arrow or Feather file",
              "Convert it with pandas.read_feather" + TO_PARQUET,
              "ARROW1\0",
              "FEA1\0"),
          new Foreign("an ORC file", "Convert it with pandas.read_orc" + TO_PARQUET, "ORC\n\6"),
          new Foreign(
              "a Stata file", "Convert it with pandas.read_stata" + TO_PARQUET, "<stata_dta>"),
          new Foreign(
              "an SPSS file", "Convert it with pandas.read_spss" + TO_PARQUET, "$FL2@", "$FL3@"),
          new Foreign(
              "a SAS file",
              "Convert it with pandas.read_sas" + TO_PARQUET,
              "\0".repeat(12) + "\302\352\201\140",
              "HEADER RECORD*******LIB"),
          new Foreign(
              "a Python pickle",
              "Opening one runs code; if you trust it, use pandas.read_pickle" + TO_PARQUET,
              "\200\2",
              "\200\3",
              "\200\4",
              "\200\5"),
          new Foreign(
              "an old Excel workbook (.xls), or one with a password",
              "Save it as .xlsx or CSV, without a password.",
              "\320\317\21\340"),
          new Foreign(
              "a NetCDF-3 file, which has no groups",
              "Save it with to_netcdf(f, engine='h5netcdf') in Python.",
              "CDF\1",
              "CDF\2",
              "CDF\5"),
          new Foreign(
              "an R file saved with ascii = TRUE",
              "Save it again in R, with saveRDS(x, f).",
              "A\n2\n",
              "A\n3\n",
              "RDA2\n",
              "RDA3\n"),
          new Foreign("an SQLite database", "Export the table as CSV.", "SQLite format 3\0"));

  private final String description;

  Format(String description) {
    this.description = description;
  }

  /** For messages: "a Parquet file". */
  public String description() {
    return description;
  }

  /** By the first bytes, one character each. Zip archives are told apart by {@link #ofArchive}. */
  static Format of(String name, String head) {
    for (Foreign foreign : FOREIGN) {
      if (startsWithAny(head, foreign.magics)) {
        throw new InputException(name + " is " + foreign.name + ". " + foreign.remedy);
      }
    }
    // A header may start with a column named PAR1 or PARENT, but no control character follows that.
    if (head.startsWith("PAR1") && head.length() > 4 && isControl(head.charAt(4))) {
      return PARQUET;
    }
    if (head.startsWith("PARE") && head.chars().limit(8).anyMatch(c -> isControl((char) c))) {
      throw new InputException(name + " is an encrypted Parquet file. Save it without encryption.");
    }
    if (startsWithAny(head, "X\n\0\0", "B\n\2\0", "B\n\3\0", "RDX2\n", "RDX3\n")) {
      return R;
    }
    return head.startsWith("\211HDF") ? NETCDF : head.startsWith("\223NUMPY") ? NPY : TEXT;
  }

  static Format ofArchive(String name, Path file) throws IOException {
    List<String> entries;
    try (ZipFile zip = new ZipFile(file.toFile())) {
      entries = zip.stream().map(Format::partName).toList();
    } catch (IllegalArgumentException e) {
      throw new FormatException(e);
    }
    if (entries.contains("xl/workbook.bin")) {
      throw new InputException(name + " is a binary Excel workbook (.xlsb). " + SAVE_SHEET);
    }
    if (entries.stream()
        .anyMatch(entry -> entry.matches("xl/.*|(.*/)?_rels/workbook[^/]*\\.rels"))) {
      return XLSX;
    }
    if (entries.stream().anyMatch(entry -> entry.endsWith(".npy"))) {
      return NPZ;
    }
    throw new InputException(
        entries.contains("content.xml")
            ? name + " is an OpenDocument file (.ods). " + SAVE_SHEET
            : name + " is a zip archive. Unpack it, and name the file in it.");
  }

  /** The name of a workbook's part as Excel matches it: in either case, and with either slash. */
  public static String partName(ZipEntry entry) {
    return entry.getName().replace('\\', '/').replaceFirst("^/", "").toLowerCase(Locale.ROOT);
  }

  private static boolean isControl(char c) {
    return c < ' ' && "\t\r\n".indexOf(c) < 0;
  }

  private static boolean startsWithAny(String head, String... magics) {
    for (String magic : magics) {
      if (head.startsWith(magic)) {
        return true;
      }
    }
    return false;
  }
}
