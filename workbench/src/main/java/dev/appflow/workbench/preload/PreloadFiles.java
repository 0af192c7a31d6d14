package dev.appflow.workbench.preload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.PreloadPlan;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.model.TextProtos;

/** Reads and writes launch profiles and preload plans. */
public final class PreloadFiles {
  private PreloadFiles() {}

  /** Returns the valid profile in a file, or throws {@link InputException}. */
  public static LaunchProfile readProfile(String file) {
    try {
      return Validation.checkProfile(TextProtos.read(file, LaunchProfile.newBuilder()).build());
    } catch (InvalidMessageException e) {
      throw new InputException(file + ": " + e.getMessage(), e);
    }
  }

  /** Returns the plan in a file, or throws {@link InputException}. */
  public static PreloadPlan readPlan(String file) {
    return TextProtos.read(file, PreloadPlan.newBuilder()).build();
  }

  /** Returns what a file of this name should hold, for a profile or a plan. */
  public static byte[] encode(Message message, String file) {
    return file.endsWith(".pb")
        ? message.toByteArray()
        : TextFormat.printer().printToString(message).getBytes(UTF_8);
  }
}
