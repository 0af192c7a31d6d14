package dev.appflow.workbench.model;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.appflow.api.internal.StoredFormat;
import dev.appflow.proto.Config;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.proto.AppCatalog;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.proto.PlanConstraints;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The format versions of the messages that the workbench keeps in files, as text or binary. A
 * version belongs to the file: it is added on writing, and taken off on reading.
 */
public final class FileVersions {
  private static final ImmutableMap<Descriptor, StoredFormat> FORMATS =
      ImmutableMap.of(
          Config.getDescriptor(), StoredFormat.CONFIG,
          LaunchProfile.getDescriptor(), StoredFormat.PROFILE,
          PreloadPlan.getDescriptor(), new StoredFormat(PreloadPlan.FORMAT_VERSION_FIELD_NUMBER, 1),
          DeviceModel.getDescriptor(), new StoredFormat(DeviceModel.FORMAT_VERSION_FIELD_NUMBER, 1),
          AppCatalog.getDescriptor(), new StoredFormat(AppCatalog.FORMAT_VERSION_FIELD_NUMBER, 1),
          PlanConstraints.getDescriptor(),
              new StoredFormat(PlanConstraints.FORMAT_VERSION_FIELD_NUMBER, 1));

  /** A comment or a string, which is passed over, or the field. */
  private static final Pattern IN_TEXT =
      Pattern.compile(
          "#[^\n]*+|([\"'])(?:\\\\.|(?!\\1)[^\n])*+.?|\\bformat_version\\s*+:\\s*+(?<version>\\d{1,18})");

  private FileVersions() {}

  /** Returns the line with which a text file of this type starts. */
  public static String line(Descriptor type) {
    return "format_version: " + format(type).version() + "\n";
  }

  /** Returns the message as protobuf text, after its version. */
  public static String text(Message message) {
    return line(message.getDescriptorForType()) + TextFormat.printer().printToString(message);
  }

  /** Returns the message in binary, after its version. */
  public static ByteString binary(Message message) {
    Descriptor type = message.getDescriptorForType();
    Message head =
        message.newBuilderForType().setField(field(type), format(type).version()).build();
    return head.toByteString().concat(message.toByteString());
  }

  /** Refuses a later version, whatever else the bytes hold. They may be only the file's start. */
  public static void refuseLater(String file, ByteString bytes, Descriptor type) {
    Optional<String> refusal = format(type).refusal(bytes);
    if (refusal.isPresent()) {
      throw LaterFormatException.refuse(file, refusal.get());
    }
  }

  /** As above, for text. */
  public static void refuseLater(String file, String text, Descriptor type) {
    for (Matcher token = IN_TEXT.matcher(text); token.find(); ) {
      if (token.group("version") != null) {
        refuseLater(file, Long.parseLong(token.group("version")), type);
        return;
      }
    }
  }

  private static void refuseLater(String file, long found, Descriptor type) {
    int readable = format(type).version();
    if (found > readable) {
      throw LaterFormatException.refuse(file, StoredFormat.tooLate(found, readable));
    }
  }

  /** Checks the version of what has been parsed, and clears it. */
  public static void takeOff(String file, Message.Builder parsed) {
    Descriptor type = parsed.getDescriptorForType();
    int found = (Integer) parsed.getField(field(type));
    refuseLater(file, found, type);
    if (found < 1) {
      throw new InputException(file + ": format_version is " + found + "; give 1, or leave it out");
    }
    parsed.clearField(field(type));
  }

  private static StoredFormat format(Descriptor type) {
    return requireNonNull(FORMATS.get(type), type.getFullName());
  }

  private static FieldDescriptor field(Descriptor type) {
    return type.findFieldByNumber(format(type).versionField());
  }
}
