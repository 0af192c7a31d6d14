package dev.appflow.android;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import dev.appflow.api.internal.StoredFormat;
import dev.appflow.kernel.internal.SavedFile;
import java.io.IOException;
import java.nio.file.Path;

/** Reads the files that came with the image. */
final class ImageFiles {
  /** Two bytes can parse into an object, and this is system_server's heap. */
  private static final int MAX_FIELDS = 500_000;

  private ImageFiles() {}

  static ByteString read(Path file, int maxMib) throws IOException {
    return within(maxMib, SavedFile.read(file, maxMib << 20));
  }

  /** Returns the bytes of a message that is fit to be parsed. */
  static ByteString readMessage(Path file, int maxMib, StoredFormat format) throws IOException {
    ByteString bytes = SavedFile.read(file, maxMib << 20);
    LaterFormatException.check(bytes, format);
    CodedInputStream in = within(maxMib, bytes).newCodedInput();
    for (int fields = 0; !in.isAtEnd(); fields++) {
      if (fields == MAX_FIELDS) {
        throw new IOException("it has more than " + MAX_FIELDS + " fields");
      }
      int tag = in.readTag();
      if (WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_START_GROUP) {
        throw new IOException("it has a group, which no format has");
      }
      in.skipField(tag);
    }
    return bytes;
  }

  private static ByteString within(int maxMib, ByteString bytes) throws IOException {
    if (bytes.size() > maxMib << 20) {
      throw new IOException("it is larger than " + maxMib + " MiB");
    }
    return bytes;
  }
}
