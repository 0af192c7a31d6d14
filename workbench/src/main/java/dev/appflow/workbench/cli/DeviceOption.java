package dev.appflow.workbench.cli;

import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.proto.DeviceModel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --device} flag of every command that needs a device's model. */
final class DeviceOption {
  private static final String USUAL = "6gb";

  @Option(
      names = "--device",
      paramLabel = "4gb|6gb|8gb|FILE",
      description = "A preset, or a file that changes one. Default: " + USUAL + ".")
  private @Nullable String name;

  /** Returns the preset or the file, as it was given. */
  String name() {
    return name == null ? USUAL : name;
  }

  boolean isGiven() {
    return name != null;
  }

  DeviceModel load() {
    return Devices.load(name());
  }
}
