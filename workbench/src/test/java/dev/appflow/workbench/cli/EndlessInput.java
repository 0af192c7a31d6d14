package dev.appflow.workbench.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.InputStream;
import java.util.function.IntFunction;

/** A head and then rows, a byte for each character. It ends only at an empty row. */
final class EndlessInput extends InputStream {
  private final IntFunction<String> rows;
  private byte[] piece;
  private int position;
  private int row;

  EndlessInput(String head, IntFunction<String> rows) {
    this.rows = rows;
    piece = head.getBytes(ISO_8859_1);
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) {
    for (int done = 0; done < length; ) {
      if (position == piece.length) {
        piece = rows.apply(row++).getBytes(ISO_8859_1);
        position = 0;
        if (piece.length == 0) {
          return done == 0 ? -1 : done;
        }
      }
      int count = Math.min(length - done, piece.length - position);
      System.arraycopy(piece, position, buffer, offset + done, count);
      position += count;
      done += count;
    }
    return length;
  }
}
