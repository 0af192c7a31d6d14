package dev.appflow.workbench.cli;

import static com.google.common.base.Verify.verify;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.appflow.engine.PolicyEngine;
import dev.appflow.proto.StorageProfile;
import dev.appflow.proto.TransferRate;
import dev.appflow.workbench.fuzz.Fuzzing;
import dev.appflow.workbench.input.TextFile;
import dev.appflow.workbench.launch.DeviceText;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.proto.DeviceModel;

/** A config, a file of apps, or a device file, which is then edited as calibrate does. */
public final class SettingsFuzzer {
  private static final StorageProfile MEASURED =
      StorageProfile.newBuilder()
          .setRequestCostUs(77)
          .addTransferRates(
              TransferRate.newBuilder().setBlockBytes(4096).setBytesPerSecond(90_000_000))
          .build();

  private SettingsFuzzer() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Fuzzing.read(data, file -> PolicyEngine.create(ConfigFiles.read(file)));
    Fuzzing.read(data, file -> Catalog.withFile(file, 1).spec("com.example.game"));
    Fuzzing.read(data, SettingsFuzzer::calibrate);
  }

  private static void calibrate(String file) {
    DeviceModel before = Devices.load(file);
    Devices.platform(before);
    String edited = DeviceText.withStorage(TextFile.read(file), MEASURED, "Measured.");
    DeviceModel after = Fuzzing.readBack(edited.getBytes(UTF_8), Devices::load);
    verify(after.getStorage().getRequestCostUs() == MEASURED.getRequestCostUs(), edited);
    verify(after.toBuilder().setStorage(before.getStorage()).build().equals(before), edited);
  }
}
