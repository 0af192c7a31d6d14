package dev.appflow.workbench.model;

import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.proto.Config;
import dev.appflow.proto.Platform;
import dev.appflow.workbench.input.InputException;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.proto.KernelModel;
import java.io.File;
import java.util.List;
import java.util.Locale;

/** Loads device models: the presets, and users' files laid over one. */
public final class Devices {
  public static final List<String> PRESETS = List.of("4gb", "6gb", "8gb");
  private static final String BASE = "6gb";
  private static final int DAY_MS = 86_400_000;

  /** A device file may give a little more than a config can hold. */
  private static final long MAX_ENGINE_RATE = 1_000_000_000_000L;

  private Devices() {}

  /** Returns the preset of that name, or else the device in that file. */
  public static DeviceModel load(String presetOrFile) {
    String preset = presetOrFile.toLowerCase(Locale.ROOT);
    if (PRESETS.contains(preset)) {
      DeviceModel own = TextProtos.builtIn(preset, DeviceModel.newBuilder()).build();
      return preset.equals(BASE) ? own : over(load(own.getBase()), own);
    }
    if (!new File(presetOrFile).exists()) {
      throw new InputException(
          presetOrFile + ": no such device; give " + String.join(", ", PRESETS) + " or a file");
    }
    DeviceModel own = TextProtos.readSome(presetOrFile, DeviceModel.newBuilder()).build();
    String base = own.hasBase() ? own.getBase().toLowerCase(Locale.ROOT) : BASE;
    if (!PRESETS.contains(base)) {
      throw new InputException(
          presetOrFile + ": base is \"" + base + "\"; give one of " + String.join(", ", PRESETS));
    }
    DeviceModel device = over(load(base), own);
    check(presetOrFile, device);
    return device;
  }

  /** Returns what the engine is told about the device. */
  public static Platform platform(DeviceModel device) {
    return Platform.newBuilder()
        .setPageSizeBytes(device.getPageSizeBytes())
        .setStorage(device.getStorage())
        .setCachedActivityLimit(device.getFramework().getCachedActivityLimit())
        .setSwapInBytesPerSecond(
            Math.min(MAX_ENGINE_RATE, Units.bytes(device.getSwap().getInMibPerSecond())))
        .setSwapFlashPercent(device.getSwap().getFlashPercent())
        .build();
  }

  /** Whether the device's storage is the one that the presets assume, not the user's own. */
  public static boolean hasAssumedStorage(DeviceModel device) {
    return PRESETS.stream().anyMatch(name -> load(name).getStorage().equals(device.getStorage()));
  }

  private static DeviceModel over(DeviceModel base, DeviceModel own) {
    DeviceModel.Builder merged = base.toBuilder();
    // Merging would append to the base's rates, which would also outrank a flat rate.
    if (own.getStorage().getTransferRatesCount() > 0 || own.getStorage().hasBytesPerSecond()) {
      merged.getStorageBuilder().clearTransferRates();
    }
    return merged.mergeFrom(own).build();
  }

  /** Throws an {@link InputException} that names {@code file}, if the device could not run. */
  public static void check(String file, DeviceModel device) {
    KernelModel kernel = device.getKernel();
    new FieldChecks(file, "kernel.", kernel)
        .range("min_watermark_mib", 1, 4096)
        .range("low_watermark_mib", kernel.getMinWatermarkMib(), 4096)
        .range("high_watermark_mib", kernel.getLowWatermarkMib(), 4096)
        .range("readahead_bytes", 4096, 64 * Units.MIB)
        .percent("anon_reclaim_percent")
        .rate("file_drop_mib_per_second")
        .rate("exit_mib_per_second")
        .range("active_to_inactive_ratio", 0, 1000)
        .percent("stall_weight_percent");
    double bootMib =
        device.getSystemMib() + device.getSystemFileMib() + kernel.getHighWatermarkMib();
    new FieldChecks(file, "", device)
        .range("system_mib", 0, 65_536)
        .range("system_file_mib", 0, 8192)
        .range("ram_mib", Math.ceil(bootMib) + 64, 262_144);
    new FieldChecks(file, "swap.", device.getSwap())
        .range("capacity_mib", 0, 262_144)
        .range("compression_ratio", 1.1, 100)
        .rate("out_mib_per_second")
        .rate("in_mib_per_second")
        .percent("flash_percent")
        .rate("flash_write_mib_per_second");
    new FieldChecks(file, "lmkd.", device.getLmkd())
        .range("psi_partial_stall_ms", 1, 1000)
        .range("thrashing_limit_percent", 1, 10_000)
        .percent("swap_free_low_percent")
        .range("kill_timeout_ms", 1, 60_000)
        .range("minfree_scale", 0.001, 10);
    if (device.getLmkd().getMinfreeScale() != 1 && !device.getLmkd().getUseMinfreeLevels()) {
      throw new InputException(
          file
              + ": lmkd.minfree_scale would do nothing; add use_minfree_levels: true, or remove it");
    }
    new FieldChecks(file, "framework.", device.getFramework())
        .range("cached_activity_limit", 1, 5000)
        .range("previous_app_ms", 0, DAY_MS)
        .range("freeze_after_ms", 0, DAY_MS)
        .percent("compact_min_swap_free_percent")
        .range("screen_on_ms", 0, DAY_MS);
    try {
      Validation.checkConfig(Config.newBuilder().setPlatform(platform(device)).build());
    } catch (InvalidMessageException e) {
      throw new InputException(
          file + ": " + String.valueOf(e.getMessage()).replaceFirst("^platform\\.", ""), e);
    }
  }
}
