package dev.appflow.workbench.preload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.TextProtos;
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

  /** Returns what a file of this name should hold, for a profile or a plan: binary for ".pb". */
  public static byte[] encode(Message message, String file) {
    Kind kind = message instanceof PreloadPlan ? Kind.PLAN : Kind.PROFILE;
    if (!file.toLowerCase(Locale.ROOT).endsWith(".pb")) {
      return CompactText.of(message, kind.noun).getBytes(UTF_8);
    }
    FieldDescriptor closing = kind.closingField();
    Message body = message.toBuilder().clearField(closing).build();
    Message end = kind.empty.toBuilder().setField(closing, message.getField(closing)).build();
    return body.toByteString().concat(end.toByteString()).toByteArray();
  }

  private static Message read(String file, Kind wanted, Kind other) {
    FileContent content = FileContent.read(file);
    try {
      return parse(file, content, wanted);
    } catch (InputException e) {
      if (holds(file, content, other)) {
        throw new InputException(file + ": is a " + other.noun + "; give a " + wanted.noun, e);
      }
      if (wanted == Kind.PROFILE && content.text() == null) {
        throw new InputException(e.getMessage() + " (a trace needs record --from first)", e);
      }
      throw e;
    }
  }

  private static boolean holds(String file, FileContent content, Kind kind) {
    try {
      parse(file, content, kind);
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  private static Message parse(String file, FileContent content, Kind kind) {
    String text = content.text();
    Message message = text == null ? parseBinary(file, content, kind) : parseText(file, text, kind);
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
    if (CompactText.lacksItsEnd(text)) {
      throw new InputException(
          "%s: lacks its last line, '%s', so it %s".formatted(file, CompactText.END, CUT_SHORT));
    }
    Message message = TextProtos.parse(file, text, kind.empty.toBuilder()).build();
    if (message.equals(kind.empty)) {
      throw new InputException(file + ": is empty; give a " + kind.noun);
    }
    return message;
  }

  private static Message parseBinary(String file, FileContent content, Kind kind) {
    try {
      Message message = kind.empty.getParserForType().parseFrom(content.bytes());
      if (!message.hasField(kind.closingField())) {
        throw new InputException(file + ": " + CUT_SHORT);
      }
      return message;
    } catch (InvalidProtocolBufferException e) {
      throw new InputException(file + ": " + CUT_SHORT, e);
    }
  }
}
