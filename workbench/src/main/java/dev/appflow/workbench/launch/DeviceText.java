package dev.appflow.workbench.launch;

import com.google.protobuf.TextFormat;
import dev.appflow.proto.StorageProfile;
import dev.appflow.proto.TransferRate;
import dev.appflow.workbench.model.FileVersions;
import dev.appflow.workbench.proto.DeviceModel;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts a measured storage block into the text of a device file, and keeps the rest as written. */
public final class DeviceText {
  /** What a device file holds before anything is measured. */
  public static final String NEW_FILE =
      "# A device for ./appflow plan and replay. Whatever is not set here is the base's.\n"
          + FileVersions.line(DeviceModel.getDescriptor())
          + "base: \"6gb\"\n";

  /** A comment, a string, the opening of a storage block, or any other brace. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "#[^\n]*|\"[^\"\n]*\"|'[^'\n]*'"
              + "|(?<storage>\\bstorage(?:[\\s:]|#[^\n]*)*+)?(?<open>[{<])|(?<close>[}>])");

  private DeviceText() {}

  /** Takes the text of a valid device file. */
  public static String withStorage(String device, StorageProfile storage, String comment) {
    StringBuilder block = new StringBuilder("storage {\n  # " + comment + "\n");
    block.append("  request_cost_us: ").append(storage.getRequestCostUs()).append('\n');
    for (TransferRate rate : storage.getTransferRatesList()) {
      String fields = TextFormat.printer().emittingSingleLine(true).printToString(rate);
      block.append("  transfer_rates { ").append(fields.strip()).append(" }\n");
    }
    block.append('}');

    int start = -1;
    int depth = 0;
    for (Matcher token = TOKEN.matcher(device); token.find(); ) {
      if (token.group("open") != null && depth++ == 0 && token.group("storage") != null) {
        start = token.start();
      } else if (token.group("close") != null && --depth == 0 && start >= 0) {
        return device.substring(0, start) + block + device.substring(token.end());
      }
    }
    return device + "\n" + block + "\n";
  }
}
