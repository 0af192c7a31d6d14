package dev.appflow.workbench.cli;

import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.proto.DeviceModel;
import picocli.CommandLine.Option;

/** The {@code --device} flag of every command that needs a device's model. */
final class DeviceOption {
  @Option(
      names = "--device",
      paramLabel = "4gb|6gb|8gb|FILE",
      description = "A preset, or a file that changes one. Default: ${DEFAULT-VALUE}.")
  private String name = "6gb";

  /** Returns the preset or the file, as it was given. */
  String name() {
    return name;
  }

  DeviceModel load() {
    return Devices.load(name);
  }
}
