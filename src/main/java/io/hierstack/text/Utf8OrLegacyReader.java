package io.hierstack.text;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.function.Consumer;

/**
 * Decodes UTF-8, and takes each byte that cannot be UTF-8 as Windows-1252. Deciding byte by byte
 * suits pipes, which cannot be read twice, and files that were edited in both encodings.
 */
final class Utf8OrLegacyReader extends Reader {
  private static final int BUFFER = 1 << 16;

  private final InputStream in;
  private final String name;
  private final Consumer<String> warnings;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
  private final CharsetDecoder decoder = UTF_8.newDecoder();
  private boolean ended;
  private boolean warned;

  Utf8OrLegacyReader(InputStream in, String name, Consumer<String> warnings) {
    this.in = in;
    this.name = name;
    this.warnings = warnings;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended) {
        return -1;
      }
      decodeBlock();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(target, offset, count);
    return count;
  }

  private void decodeBlock() throws IOException {
    bytes.compact();
    int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = count < 0;
    bytes.limit(bytes.position() + Math.max(count, 0)).rewind();
    chars.clear();
    // String tests and widens ASCII with SIMD, several times quicker than a decoder.
    String ascii = new String(bytes.array(), 0, bytes.limit(), US_ASCII);
    if (ascii.indexOf('\ufffd') < 0) {
      ascii.getChars(0, ascii.length(), chars.array(), 0);
      chars.position(ascii.length());
      bytes.position(bytes.limit());
    }
    while (decoder.decode(bytes, chars, ended).isError()) {
      if (!warned) {
        warned = true;
        warnings.accept(
            name
                + " is not UTF-8, and was read as Windows-1252. If its letters look wrong, name the"
                + " encoding with --encoding.");
      }
      chars.put(new String(new byte[] {bytes.get()}, Charset.forName("windows-1252")));
    }
    chars.flip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
