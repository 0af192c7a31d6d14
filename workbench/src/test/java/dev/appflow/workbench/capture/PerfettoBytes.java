package dev.appflow.workbench.capture;

import com.google.common.primitives.Bytes;
import com.google.protobuf.CodedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.DeflaterOutputStream;

/** Writes Perfetto's wire format by field number, so as not to share a slip with the schema. */
public final class PerfettoBytes {
  private PerfettoBytes() {}

  /** Takes pairs of a field's number and its value: a number, a string or a nested message. */
  public static byte[] message(Object... fields) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    try {
      for (int i = 0; i < fields.length; i += 2) {
        int number = (Integer) fields[i];
        if (fields[i + 1] instanceof Number value) {
          out.writeUInt64(number, value.longValue());
        } else if (fields[i + 1] instanceof String value) {
          out.writeString(number, value);
        } else {
          out.writeByteArray(number, (byte[]) fields[i + 1]);
        }
      }
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static byte[] packet(int field, Object... fields) {
    return message(1, message(field, message(fields)));
  }

  public static byte[] bundle(byte[]... events) {
    return message(1, message(1, Bytes.concat(events)));
  }

  static byte[] event(long timeNs, int tid, int field, Object... fields) {
    return message(2, message(1, timeNs, 2, tid, field, message(fields)));
  }

  /** A page of device 253:2, in a frame that no folio could start at. */
  public static byte[] page(long timeNs, int tid, long inode, long index) {
    return event(timeNs, tid, 97, 1, 7, 2, inode, 3, index, 4, 64770);
  }

  static byte[] process(int pid, String name, int uid) {
    return packet(2, 1, message(1, pid, 3, name, 5, uid));
  }

  static byte[] deflate(byte[] plain) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(bytes)) {
      out.write(plain);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
