package dev.appflow.android;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.api.internal.StoredFormat;
import dev.appflow.proto.LearnedState;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;

/**
 * The bytes of a state file: a {@link LearnedState}, then their CRC-32 as one more field, which any
 * protobuf parser passes over. Every later format must end so too, or it would be taken for damage.
 */
final class StateCodec {
  static final int MAX_BYTES = 32 << 20;

  /** Field 15, a fixed32. */
  private static final byte CHECKSUM_TAG = 15 << 3 | 5;

  private static final int TRAILER_BYTES = 5;

  private StateCodec() {}

  /** Throws for a state that {@link #decode} would refuse as too large. */
  static ByteString encode(LearnedState state) throws IOException {
    if (state.getSerializedSize() > MAX_BYTES - TRAILER_BYTES) {
      throw new IOException(
          "it would be over the limit of 32 MiB; lower preload.max_profile_ranges");
    }
    ByteString body = state.toByteString();
    return body.concat(trailer(body));
  }

  /**
   * Returns the valid state in a file.
   *
   * @throws InvalidProtocolBufferException if the file is damaged
   * @throws LaterFormatException if it is of a later format
   */
  static LearnedState decode(ByteString file) throws IOException {
    if (file.size() > MAX_BYTES) {
      // It was not read to its checksum, and a later format may have a higher limit.
      LaterFormatException.check(file, StoredFormat.STATE);
      throw new InvalidProtocolBufferException("it is over the limit of 32 MiB");
    }
    int bodyBytes = file.size() - TRAILER_BYTES;
    if (bodyBytes <= 0 || !file.endsWith(trailer(file.substring(0, bodyBytes)))) {
      throw new InvalidProtocolBufferException("its checksum is missing or does not match");
    }
    LaterFormatException.check(file, StoredFormat.STATE);
    try {
      return Validation.checkState(LearnedState.parseFrom(file.substring(0, bodyBytes)));
    } catch (InvalidMessageException e) {
      throw new InvalidProtocolBufferException(e.getMessage());
    }
  }

  static ByteString trailer(ByteString body) {
    CRC32 crc = new CRC32();
    body.asReadOnlyByteBufferList().forEach(crc::update);
    ByteBuffer trailer = ByteBuffer.allocate(TRAILER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    return ByteString.copyFrom(trailer.put(CHECKSUM_TAG).putInt((int) crc.getValue()).array());
  }
}
