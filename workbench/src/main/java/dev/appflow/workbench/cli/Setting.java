package dev.appflow.workbench.cli;

import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.DeviceModel;
import java.util.List;
import java.util.Optional;

/**
 * Everything that a simulation needs but a policy.
 *
 * @param notes what was assumed and left out in reading it, for a report
 */
record Setting(
    Workload workload,
    String deviceName,
    DeviceModel device,
    Catalog catalog,
    long seed,
    List<String> notes,
    Optional<LoggedOutcome> logged) {
  /**
   * Returns what to say of a policy that guides swap, if the device allows it more than Android.
   */
  Optional<String> swapCaveat() {
    return device.getFramework().getPagemapReadable()
        ? Optional.of(
            "guided swap learns launch pages here, which it cannot on a stock ROM; for that, give"
                + " --device a file with framework { pagemap_readable: false }")
        : Optional.empty();
  }

  /**
   * Returns about how many apps of the workload's mean size, fully grown, fit in RAM and compressed
   * swap.
   */
  int appsThatFit() {
    double meanBytes =
        workload.apps().stream()
            .map(catalog::spec)
            .mapToLong(app -> app.anonBytes() + app.growthBytes() + app.fileBytes())
            .average()
            .orElseThrow();
    double roomMib =
        device.getRamMib()
            - device.getSystemMib()
            - device.getSystemFileMib()
            - device.getKernel().getHighWatermarkMib()
            + device.getSwap().getCapacityMib() * (1 - 1 / device.getSwap().getCompressionRatio());
    // The app on screen and the one before it do not count against Android's limit.
    int limit = device.getFramework().getCachedActivityLimit() + 2;
    return (int) Math.max(1, Math.min(limit, Units.bytes(roomMib) / meanBytes));
  }
}
