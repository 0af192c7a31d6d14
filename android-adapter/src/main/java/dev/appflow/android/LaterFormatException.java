package dev.appflow.android;

import com.google.protobuf.ByteString;
import dev.appflow.api.internal.StoredFormat;
import java.io.IOException;
import java.util.Optional;

/** A file or a flag is from a later release. It is not damaged, and must be left as it is. */
final class LaterFormatException extends IOException {
  LaterFormatException(String problem) {
    super("it " + problem);
  }

  static void check(ByteString message, StoredFormat format) throws LaterFormatException {
    Optional<String> refusal = format.refusal(message);
    if (refusal.isPresent()) {
      throw new LaterFormatException(refusal.get());
    }
  }
}
