package dev.appflow.api.internal;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.Config;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LearnedState;
import java.util.Optional;

/**
 * A protobuf message that is stored. The field that holds its version keeps its number for ever.
 *
 * @param version the one that this release writes, and the latest that it reads
 */
public record StoredFormat(int versionField, int version) {
  public static final StoredFormat STATE =
      new StoredFormat(LearnedState.FORMAT_VERSION_FIELD_NUMBER, 1);
  public static final StoredFormat CHECKPOINT =
      new StoredFormat(Checkpoint.FORMAT_VERSION_FIELD_NUMBER, 1);
  public static final StoredFormat PROFILE =
      new StoredFormat(LaunchProfile.FORMAT_VERSION_FIELD_NUMBER, 1);
  public static final StoredFormat CONFIG = new StoredFormat(Config.FORMAT_VERSION_FIELD_NUMBER, 1);

  /** Returns the words for a version that is too late, to follow the name of the file. */
  public static String tooLate(long found, int readable) {
    return "is of format version "
        + found
        + ", from a later release; this one reads up to "
        + readable;
  }

  /**
   * Returns {@link #tooLate}'s words if a message, or the start of one, is of a later version. No
   * other field is parsed: a later format may have given it another meaning.
   */
  public Optional<String> refusal(ByteString message) {
    int found = versionOf(message);
    return found > version ? Optional.of(tooLate(found, version)) : Optional.empty();
  }

  private int versionOf(ByteString message) {
    CodedInputStream in = message.newCodedInput();
    try {
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        int type = WireFormat.getTagWireType(tag);
        if (WireFormat.getTagFieldNumber(tag) == versionField
            && type == WireFormat.WIRETYPE_VARINT) {
          return in.readInt32();
        }
        // No format has groups, and older runtimes skip them by unbounded recursion.
        if (type == WireFormat.WIRETYPE_START_GROUP || !in.skipField(tag)) {
          break;
        }
      }
    } catch (Exception ignored) {
      // An IOException, which device code may not name. Parsing the message reports the damage.
    }
    return 0;
  }
}
