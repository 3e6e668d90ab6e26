package io.hierstack.formats.xlsx;

import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;

/** An .xlsx file: its sheets, and the texts and styles that they share. */
public final class Workbook implements Closeable {
  /** What a number format shows literally, and its colours and locales. */
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[[^\\]]*+]");

  /** The built-in formats that show a day, the East Asian ones included. */
  private static final Pattern DATE_FORMAT_IDS = Pattern.compile("1[4-7]|2[27-9]|3[016]|5[0-47-8]");

  private static final int LONGEST_FORMAT = 1000;

  /** Generous, to leave room for the table. */
  private static final int STRING_BYTES = 128;

  private record Link(String type, String target) {}

  private record Tab(String part, boolean isHidden) {}

  private final ZipFile zip;
  private final Map<String, Tab> tabs = new LinkedHashMap<>();
  private final List<String> strings = new ArrayList<>();
  private final BitSet dateStyles = new BitSet();
  private boolean countsFrom1904;
  private boolean awaitsCalculation;

  private Workbook(ZipFile zip) {
    this.zip = zip;
  }

  public static Workbook open(Path file) throws IOException {
    Workbook workbook = new Workbook(new ZipFile(file.toFile()));
    try {
      workbook.read();
      return workbook;
    } catch (IOException | RuntimeException e) {
      workbook.close();
      throw e;
    }
  }

  /** In the order of their tabs, without those that are only a chart. */
  public List<String> sheetNames() {
    return List.copyOf(tabs.keySet());
  }

  public boolean isHidden(String sheet) {
    return Objects.requireNonNull(tabs.get(sheet)).isHidden;
  }

  public Sheet sheet(String name) throws IOException {
    return new Sheet(this, Objects.requireNonNull(tabs.get(name)).part);
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }

  Part part(String name) throws IOException {
    return new Part(zip, name);
  }

  String sharedString(int index) throws FormatException {
    FormatException.require(index >= 0 && index < strings.size(), "a text is missing");
    return strings.get(index);
  }

  boolean showsDate(int style) {
    return style >= 0 && dateStyles.get(style);
  }

  boolean countsFrom1904() {
    return countsFrom1904;
  }

  /** Whether its writer asks that all formulas be computed when it is next opened. */
  boolean awaitsCalculation() {
    return awaitsCalculation;
  }

  private void read() throws IOException {
    String main = "xl/workbook.xml";
    for (Link link : links("").values()) {
      main = link.type.equals("officeDocument") ? link.target : main;
    }
    Map<String, Link> links = links(main);
    try (Part part = new Part(zip, main)) {
      while (part.nextWithin(0)) {
        countsFrom1904 |= part.name().equals("workbookPr") && part.isTrue("date1904");
        awaitsCalculation |= part.name().equals("calcPr") && part.isTrue("fullCalcOnLoad");
        Link link = part.name().equals("sheet") ? links.get(part.attribute("id")) : null;
        if (link != null && link.type.equals("worksheet")) {
          boolean isHidden = part.attribute("state").endsWith("idden");
          tabs.put(part.attribute("name"), new Tab(link.target, isHidden));
        }
      }
    }
    FormatException.require(!tabs.isEmpty(), "it has no sheets");
    for (Link link : links.values()) {
      // Some writers name a part for shared texts even when there are none.
      if (link.type.equals("sharedStrings") && Part.find(zip, link.target).isPresent()) {
        readStrings(link.target);
      } else if (link.type.equals("styles")) {
        readStyles(link.target);
      }
    }
  }

  /** The parts that this one refers to, by their ids. */
  private Map<String, Link> links(String from) throws IOException {
    String folder = from.substring(0, from.lastIndexOf('/') + 1);
    Map<String, Link> links = new HashMap<>();
    try (Part part = new Part(zip, folder + "_rels/" + from.substring(folder.length()) + ".rels")) {
      while (part.nextWithin(0)) {
        String type = part.attribute("Type");
        String target = part.attribute("Target").replace('\\', '/');
        String path = target.startsWith("/") ? target.substring(1) : folder + target;
        links.put(part.attribute("Id"), new Link(type.substring(type.lastIndexOf('/') + 1), path));
        Limit.COLUMNS.check(links.size());
      }
    }
    return links;
  }

  private void readStrings(String name) throws IOException {
    long bytes = 0;
    try (Part part = new Part(zip, name)) {
      while (part.nextWithin(0)) {
        if (part.name().equals("si")) {
          String text = part.richText();
          bytes += STRING_BYTES + 2L * text.length();
          Limit.checkMemory(bytes);
          strings.add(text);
        }
      }
    }
  }

  /** A date is a number whose style shows it as one. */
  private void readStyles(String name) throws IOException {
    Map<String, Boolean> formatShowsDate = new HashMap<>();
    String section = "";
    int style = 0;
    try (Part part = new Part(zip, name)) {
      while (part.nextWithin(0)) {
        section = part.depth() == 2 ? part.name() : section;
        String id = part.attribute("numFmtId");
        if (section.equals("numFmts") && part.name().equals("numFmt")) {
          formatShowsDate.put(id, showsDay(part.attribute("formatCode")));
          Limit.COLUMNS.check(formatShowsDate.size());
        } else if (section.equals("cellXfs") && part.name().equals("xf")) {
          dateStyles.set(
              Limit.OBJECTS.check(style++),
              formatShowsDate.getOrDefault(id, DATE_FORMAT_IDS.matcher(id).matches()));
        }
      }
    }
  }

  /** Beside hours or seconds, m stands for minutes. */
  private static boolean showsDay(String format) {
    String lower = format.length() > LONGEST_FORMAT ? "" : format.toLowerCase(Locale.ROOT);
    String codes = LITERALS.matcher(lower).replaceAll("");
    boolean isClock = codes.contains("h") || codes.contains("s") || codes.contains(":");
    return codes.contains("yy")
        || (codes.contains("d") && !codes.contains("standard"))
        || (codes.contains("m") && !isClock && !codes.contains("0") && !codes.contains("#"));
  }
}
