package io.hierstack.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Standard output, on which a reader that stops early, as {@code head} does, is no failure. */
final class StandardOutput extends OutputStream {
  private final OutputStream out = new FileOutputStream(FileDescriptor.out);
  private boolean abandoned;

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      if (!abandoned) {
        out.write(bytes, offset, length);
      }
    } catch (IOException e) {
      // Java reports EPIPE only by its message.
      abandoned = String.valueOf(e.getMessage()).contains("pipe");
      if (!abandoned) {
        throw e;
      }
    }
  }
}
