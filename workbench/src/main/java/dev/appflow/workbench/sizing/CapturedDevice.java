package dev.appflow.workbench.sizing;

import static dev.appflow.workbench.model.Units.mib;

import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.dumpsys.Meminfo;
import dev.appflow.workbench.dump.dumpsys.ProcessMemory;
import dev.appflow.workbench.dump.dumpsys.Tier;
import dev.appflow.workbench.dump.proc.ProcFiles;
import dev.appflow.workbench.history.SystemApps;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.proto.KernelModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** The smallest preset, with every constant replaced that captures of a real device show. */
public final class CapturedDevice {
  /** With less in zram, its own overhead distorts the ratio. */
  private static final int MIN_SWAPPED_MIB = 64;

  /** A dump taken under pressure, or one that counts graphics twice, could leave apps nothing. */
  private static final double MAX_SYSTEM_SHARE = 0.6;

  private final Meminfo meminfo;
  private final ProcFiles proc;
  private final DeviceModel.Builder device = Devices.load("4gb").toBuilder();
  private final List<String> taken = new ArrayList<>();

  private CapturedDevice(Captures captures, long ramBytes, Set<String> historyPackages) {
    meminfo = captures.meminfo();
    proc = captures.proc();
    takeRam(mib(ramBytes));
    takeSystem(historyPackages);
    takeSwap();
    takeWatermarks();
    Devices.check(captures.account().name(), device.build());
  }

  /**
   * Returns the device, if the captures give its RAM.
   *
   * @param historyPackages the apps that will be played, whose memory is not the system's
   */
  public static Optional<CapturedDevice> of(Captures captures, Set<String> historyPackages) {
    return either(captures.meminfo().totalRamBytes(), captures.proc().meminfoBytes("MemTotal"))
        .map(ramBytes -> new CapturedDevice(captures, ramBytes, historyPackages));
  }

  public DeviceModel model() {
    return device.build();
  }

  /** Says what was taken, in one line. */
  public String note() {
    return "the captures give the device's "
        + String.join(", ", taken)
        + "; the rest, storage speed above all, is assumed";
  }

  /** A device smaller than the preset keeps its proportions. */
  private void takeRam(double ramMib) {
    double scale = Math.min(1, ramMib / device.getRamMib());
    KernelModel.Builder kernel = device.getKernelBuilder();
    device
        .setRamMib(ramMib)
        .setSystemMib(device.getSystemMib() * scale)
        .setSystemFileMib(device.getSystemFileMib() * scale)
        .setPageSizeBytes(proc.pageSizeBytes());
    device.getSwapBuilder().setCapacityMib(device.getSwap().getCapacityMib() * scale);
    kernel
        .setMinWatermarkMib(kernel.getMinWatermarkMib() * scale)
        .setLowWatermarkMib(kernel.getLowWatermarkMib() * scale)
        .setHighWatermarkMib(kernel.getHighWatermarkMib() * scale);
    say("RAM", ramMib);
  }

  private void takeSystem(Set<String> historyPackages) {
    long pssBytes = meminfo.processes().stream().mapToLong(ProcessMemory::pssBytes).sum();
    double swappedShare = Math.min(1, (double) meminfo.swapUsedBytes().orElse(0) / pssBytes);
    long residentBytes =
        meminfo.processes().stream()
            .filter(process -> isSystem(process, historyPackages))
            .mapToLong(process -> residentBytes(process, swappedShare))
            .sum();
    if (residentBytes == 0 || meminfo.kernelBytes().isEmpty()) {
      return;
    }
    long kernelBytes =
        meminfo.kernelBytes().getAsLong() + Math.max(0, meminfo.lostBytes().orElse(0));
    // PSS includes mapped code, which the model keeps in its file cache.
    double systemMib =
        mib(kernelBytes) + Math.max(0, mib(residentBytes) - device.getSystemFileMib());
    double mostMib = MAX_SYSTEM_SHARE * device.getRamMib();
    device.setSystemMib(Math.min(systemMib, mostMib));
    say(systemMib > mostMib ? "system memory, capped" : "system memory", device.getSystemMib());
  }

  /** PSS includes swap. A dump that does not say whose is taken to have it spread evenly. */
  private static long residentBytes(ProcessMemory process, double swappedShare) {
    long swapBytes = process.swapBytes().orElse(Math.round(process.pssBytes() * swappedShare));
    return Math.max(0, process.pssBytes() - swapBytes);
  }

  /** Whatever the user is not switching between, and Android would kill only as a last resort. */
  private static boolean isSystem(ProcessMemory process, Set<String> historyPackages) {
    boolean onScreen =
        process.tier() == Tier.FOREGROUND
            && process.hasActivities()
            && !SystemApps.isHomeOrSystemUi(process.packageName());
    return process.tier().minScore() < Tier.PREVIOUS.minScore()
        && !onScreen
        && !historyPackages.contains(process.packageName());
  }

  private void takeSwap() {
    either(meminfo.swapTotalBytes(), proc.meminfoBytes("SwapTotal"))
        .ifPresent(
            bytes -> {
              device.getSwapBuilder().setCapacityMib(mib(bytes));
              say("swap", mib(bytes));
            });
    double usedMib = mib(meminfo.swapUsedBytes().orElse(0));
    double ratio = usedMib / mib(meminfo.zramBytes().orElse(0));
    if (usedMib >= MIN_SWAPPED_MIB && ratio >= 1.1 && ratio <= 100) {
      // The ratio already counts whatever zram has written back to flash.
      double inRam = 1 - device.getSwap().getFlashPercent() / 100.0;
      device.getSwapBuilder().setCompressionRatio(Math.max(1.1, ratio * inRam));
      taken.add(String.format(Locale.ROOT, "zram ratio (%.1f)", ratio));
    }
  }

  private void takeWatermarks() {
    proc.watermarks()
        .filter(marks -> mib(marks.minBytes()) >= 1)
        .ifPresent(
            marks -> {
              device
                  .getKernelBuilder()
                  .setMinWatermarkMib(mib(marks.minBytes()))
                  .setLowWatermarkMib(mib(marks.lowBytes()))
                  .setHighWatermarkMib(mib(marks.highBytes()));
              taken.add("watermarks");
            });
  }

  private void say(String what, double mib) {
    taken.add(String.format(Locale.ROOT, "%s (%,.0f MiB)", what, mib));
  }

  private static Optional<Long> either(OptionalLong first, OptionalLong second) {
    return (first.isPresent() ? first : second).stream().boxed().findFirst();
  }
}
