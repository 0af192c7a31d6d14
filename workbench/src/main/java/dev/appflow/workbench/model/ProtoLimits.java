package dev.appflow.workbench.model;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableMap;
import com.google.common.io.ByteStreams;
import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.WireFormat;
import dev.appflow.proto.EventLog;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.input.Source;
import java.io.IOException;
import java.util.Locale;

/**
 * The limits of a profile, a plan and an event log. Two bytes can parse into an object, so messages
 * are counted before they are parsed.
 */
public final class ProtoLimits {
  public static final int MAX_BYTES = 64 << 20;

  /** A profile's is its app, and the most files and ranges that are valid. */
  private static final ImmutableMap<Descriptor, Integer> MAX_MESSAGES =
      ImmutableMap.of(
          LaunchProfile.getDescriptor(), 400_001,
          PreloadPlan.getDescriptor(), 1_000_000,
          EventLog.getDescriptor(), 2_000_000);

  private static final CharMatcher OPENS_MESSAGE = CharMatcher.anyOf("{<");

  private ProtoLimits() {}

  /** Reads the rest of a binary file. */
  public static ByteString read(Source source) {
    try {
      ByteString bytes = ByteString.readFrom(ByteStreams.limit(source.stream(), MAX_BYTES + 1L));
      checkSize(source.name(), bytes.size());
      return bytes;
    } catch (IOException e) {
      throw new InputException(source.name() + ": cannot be read (" + e.getMessage() + ")", e);
    }
  }

  public static void checkSize(String file, long bytes) {
    if (bytes > MAX_BYTES) {
      throw new InputException(file + ": is over the limit of " + (MAX_BYTES >> 20) + " MiB");
    }
  }

  public static void checkMessages(String file, String text, Descriptor type) {
    checkCount(file, OPENS_MESSAGE.countIn(text), type);
  }

  /**
   * Unknown fields are not counted, so parse with {@code DiscardUnknownFieldsParser}.
   *
   * @throws IOException if the bytes are no message
   */
  public static void checkMessages(String file, ByteString bytes, Descriptor type)
      throws IOException {
    checkCount(file, count(bytes.newCodedInput(), type), type);
  }

  private static long count(CodedInputStream in, Descriptor type) throws IOException {
    long messages = 0;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      FieldDescriptor field = type.findFieldByNumber(WireFormat.getTagFieldNumber(tag));
      int wireType = WireFormat.getTagWireType(tag);
      if (field != null
          && field.getType() == FieldDescriptor.Type.MESSAGE
          && wireType == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
        int outer = in.pushLimit(in.readRawVarint32());
        messages += 1 + count(in, field.getMessageType());
        in.popLimit(outer);
      } else if (wireType == WireFormat.WIRETYPE_START_GROUP || !in.skipField(tag)) {
        throw new InvalidProtocolBufferException("a group, which no format has");
      }
    }
    return messages;
  }

  private static void checkCount(String file, long messages, Descriptor type) {
    int most = requireNonNull(MAX_MESSAGES.get(type));
    if (messages > most) {
      throw new InputException(
          String.format(Locale.ROOT, "%s: has over the limit of %,d messages", file, most));
    }
  }
}
