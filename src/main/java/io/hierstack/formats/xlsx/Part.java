package io.hierstack.formats.xlsx;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.hierstack.formats.Format;
import io.hierstack.formats.FormatException;
import io.hierstack.formats.Limit;
import io.hierstack.formats.Metered;
import io.hierstack.internal.threads.Parallel;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * One XML file in a workbook, read forwards. Names are matched without their namespace, which
 * differs between Excel's two standards. Document types are refused, and with them all entities.
 */
final class Part implements Closeable {
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

  private final Checked bytes;
  private final XMLStreamReader xml;
  private long bytesAtLastEvent;
  private int depth;

  Part(ZipFile zip, String name) throws IOException {
    ZipEntry entry =
        find(zip, name)
            .orElseThrow(() -> FormatException.damaged("a part of the workbook is missing"));
    this.bytes = new Checked(zip.getInputStream(entry), entry);
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // These would count each &amp; of a large sheet.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", "0");
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", "0");
    try {
      this.xml = factory.createXMLStreamReader(decode(bytes));
    } catch (XMLStreamException e) {
      throw damage(e);
    }
  }

  static Optional<? extends ZipEntry> find(ZipFile zip, String name) {
    return zip.stream().filter(entry -> Format.partName(entry).equalsIgnoreCase(name)).findFirst();
  }

  /** The number of elements that are open, the current one included. */
  int depth() {
    return depth;
  }

  /**
   * Moves to the next element, however deep, inside the one that is open at this depth; false once
   * that one has ended. At depth 0 it reads to the end of the file, and so checks its checksum.
   */
  boolean nextWithin(int outer) throws IOException {
    while (depth >= outer) {
      int event = nextEvent();
      if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_DOCUMENT) {
        return event == XMLStreamConstants.START_ELEMENT;
      }
    }
    return false;
  }

  String name() {
    return xml.getLocalName();
  }

  /** Empty if there is none. */
  String attribute(String name) {
    String value = xml.getAttributeValue(null, name);
    return value == null ? "" : value;
  }

  boolean isTrue(String attribute) {
    return attribute(attribute).equals("1") || attribute(attribute).equals("true");
  }

  /** All the text in the current element. */
  String text() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int own = depth; depth >= own; ) {
      int event = nextEvent();
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
        Limit.CELL_CHARACTERS.check(text.length());
      }
    }
    return text.indexOf("_x") < 0
        ? text.toString()
        : ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))));
  }

  /** Joins the runs of formatted text, and leaves out their guides to pronunciation. */
  String richText() throws IOException {
    StringBuilder text = new StringBuilder();
    for (int own = depth; nextWithin(own); ) {
      if (name().equals("t")) {
        Limit.CELL_CHARACTERS.check(text.append(text()).length());
      } else if (name().equals("rPh")) {
        text();
      }
    }
    return text.toString();
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }

  private int nextEvent() throws IOException {
    bytesAtLastEvent = bytes.count();
    int event;
    try {
      event = xml.next();
    } catch (XMLStreamException e) {
      throw damage(e);
    }
    FormatException.require(event != XMLStreamConstants.DTD, "it declares a document type");
    depth += event == XMLStreamConstants.START_ELEMENT ? 1 : 0;
    depth -= event == XMLStreamConstants.END_ELEMENT ? 1 : 0;
    Limit.NESTING.check(depth);
    return event;
  }

  /** Left to decode bad bytes itself, the parser would complain on standard error. */
  private static Reader decode(InputStream raw) throws IOException {
    InputStream in = new BufferedInputStream(raw);
    in.mark(1);
    int first = in.read();
    in.reset();
    in.skipNBytes(first == 0xef ? 3 : 0);
    return new InputStreamReader(in, first >= 0xfe ? UTF_16 : UTF_8);
  }

  private static FormatException damage(XMLStreamException failure) {
    return failure.getNestedException() instanceof FormatException cause
        ? cause
        : new FormatException(failure);
  }

  /** ZipFile itself checks neither sizes nor checksums. */
  private final class Checked extends Metered {
    private final ZipEntry entry;
    private final CRC32 crc = new CRC32();

    Checked(InputStream in, ZipEntry entry) {
      super(in);
      this.entry = entry;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
      Parallel.checkInterrupt();
      Limit.ROW_CHARACTERS.check(count() - bytesAtLastEvent);
      int read = super.read(target, offset, length);
      crc.update(target, offset, Math.max(0, read));
      FormatException.require(count() <= entry.getSize(), "a part is larger than it declares");
      FormatException.require(read >= 0 || crc.getValue() == entry.getCrc(), "a checksum fails");
      return read;
    }
  }
}
