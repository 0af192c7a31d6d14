package dev.appflow.workbench.preload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.FileVersions;
import dev.appflow.workbench.model.LaterFormatException;
import dev.appflow.workbench.model.ProtoLimits;
import dev.appflow.workbench.model.TextProtos;
import java.io.IOException;
import java.util.Locale;

/**
 * Reads and writes launch profiles and preload plans, as protobuf text or binary.
 *
 * <p>Protobuf cannot tell a message that was cut between two fields from a shorter one. So the text
 * ends in a comment that its header promises, and the binary in a field that no file lacks. Any
 * protobuf parser reads both.
 */
public final class PreloadFiles {
  private static final String CUT_SHORT = "is cut short or damaged; copy or write it again";

  private enum Kind {
    PROFILE("launch profile", LaunchProfile.getDefaultInstance(), "app"),
    PLAN("preload plan", PreloadPlan.getDefaultInstance(), "preload_bytes");

    final String noun;

    @SuppressWarnings("ImmutableEnumChecker") // Messages are immutable.
    final Message empty;

    private final String closingField;

    Kind(String noun, Message empty, String closingField) {
      this.noun = noun;
      this.empty = empty;
      this.closingField = closingField;
    }

    FieldDescriptor closingField() {
      return empty.getDescriptorForType().findFieldByName(closingField);
    }
  }

  private PreloadFiles() {}

  /** Returns the valid profile in a file, or throws {@link InputException}. */
  public static LaunchProfile readProfile(String file) {
    return (LaunchProfile) read(file, Kind.PROFILE, Kind.PLAN);
  }

  /** Returns the valid plan in a file, or throws {@link InputException}. */
  public static PreloadPlan readPlan(String file) {
    return (PreloadPlan) read(file, Kind.PLAN, Kind.PROFILE);
  }

  /**
   * Returns what a file of this name should hold, for a profile or a plan: binary for ".pb".
   *
   * @throws InputException if the file would be too large to be read again
   */
  public static byte[] encode(Message message, String file) {
    Kind kind = message instanceof PreloadPlan ? Kind.PLAN : Kind.PROFILE;
    FieldDescriptor closing = kind.closingField();
    Message body = message.toBuilder().clearField(closing).build();
    Message end = kind.empty.toBuilder().setField(closing, message.getField(closing)).build();
    ByteString binary = FileVersions.binary(body).concat(end.toByteString());
    byte[] bytes =
        file.toLowerCase(Locale.ROOT).endsWith(".pb")
            ? binary.toByteArray()
            : CompactText.of(message, kind.noun).getBytes(UTF_8);
    try {
      ProtoLimits.checkSize(file, bytes.length);
      ProtoLimits.checkMessages(file, binary, message.getDescriptorForType());
    } catch (InputException | IOException e) {
      throw new InputException(
          e.getMessage()
              + ", so it is not written; name a .pb file, which is smaller, or give less",
          e);
    }
    return bytes;
  }

  private static Message read(String file, Kind wanted, Kind other) {
    FileContent content = FileContent.read(file, wanted.empty.getDescriptorForType());
    try {
      return parse(content, wanted);
    } catch (InputException e) {
      if (LaterFormatException.caused(e)) {
        throw e;
      }
      if (holds(content, other)) {
        throw new InputException(
            content.name() + ": is a " + other.noun + "; give a " + wanted.noun, e);
      }
      if (wanted == Kind.PROFILE && content.text() == null) {
        throw new InputException(e.getMessage() + " (a trace needs record --from first)", e);
      }
      throw e;
    }
  }

  private static boolean holds(FileContent content, Kind kind) {
    try {
      parse(content, kind);
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  private static Message parse(FileContent content, Kind kind) {
    String file = content.name();
    String text = content.text();
    Message message = text == null ? parseBinary(content, kind) : parseText(file, text, kind);
    if (message instanceof PreloadPlan plan) {
      new PlanRules(file).check(plan);
      return plan;
    }
    try {
      return Validation.checkProfile((LaunchProfile) message);
    } catch (InvalidMessageException e) {
      throw new InputException(
          file + ": " + String.valueOf(e.getMessage()).replaceFirst("^launch_profile\\.", ""), e);
    }
  }

  private static Message parseText(String file, String text, Kind kind) {
    ProtoLimits.checkMessages(file, text, kind.empty.getDescriptorForType());
    if (CompactText.lacksItsEnd(text)) {
      FileVersions.refuseLater(file, text, kind.empty.getDescriptorForType());
      throw new InputException(
          "%s: lacks its last line, '%s', so it %s".formatted(file, CompactText.END, CUT_SHORT));
    }
    Message message = TextProtos.parse(file, text, kind.empty.toBuilder()).build();
    if (message.equals(kind.empty)) {
      throw new InputException(file + ": is empty; give a " + kind.noun);
    }
    return message;
  }

  private static Message parseBinary(FileContent content, Kind kind) {
    String file = content.name();
    try {
      Descriptor type = kind.empty.getDescriptorForType();
      FileVersions.refuseLater(file, content.bytes(), type);
      ProtoLimits.checkMessages(file, content.bytes(), type);
      // An app with a field unknown here would not equal the same app without it.
      Parser<? extends Message> parser =
          DiscardUnknownFieldsParser.wrap(kind.empty.getParserForType());
      Message.Builder message = parser.parseFrom(content.bytes()).toBuilder();
      FileVersions.takeOff(file, message);
      if (!message.hasField(kind.closingField())) {
        throw new InputException(file + ": " + CUT_SHORT);
      }
      return message.build();
    } catch (IOException e) {
      throw new InputException(file + ": " + CUT_SHORT, e);
    }
  }
}
