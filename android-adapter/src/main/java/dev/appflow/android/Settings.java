package dev.appflow.android;

import com.google.common.io.BaseEncoding;
import com.google.protobuf.ByteString;
import dev.appflow.api.InvalidMessageException;
import dev.appflow.api.Validation;
import dev.appflow.api.internal.StoredFormat;
import dev.appflow.proto.Config;
import dev.appflow.proto.KillConfig;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * What the image's files and the DeviceConfig flags ask for. Flags have the last word.
 *
 * @param problems what was wrong with either, and what was done about it
 */
record Settings(
    boolean enabled,
    boolean shadow,
    boolean preloadFirstApps,
    Config config,
    List<String> problems) {

  /** On a device, killing at a tap has to be asked for. */
  private static final Config BASE =
      Config.newBuilder().setKill(KillConfig.newBuilder().setAheadOfLaunch(false)).build();

  static Settings read(Device device, DevicePaths paths) {
    Reader reader = new Reader();
    reader.addShippedFlags(paths.shippedFlags());
    device.flags().forEach(reader::add);
    return of(reader, reader.withShippedConfig(BASE, paths), device.isVehicle());
  }

  /** Returns what would be wrong with this flag. */
  static List<String> problemsWith(String name, String value) {
    Reader reader = new Reader();
    reader.unread.put(name, value);
    return of(reader, BASE, /* isVehicle= */ false).problems();
  }

  private static Settings of(Reader reader, Config shipped, boolean isVehicle) {
    Config config = reader.withFlaggedConfig(shipped);
    KillConfig kill = config.getKill();
    config =
        config.toBuilder()
            .setPreload(
                config.getPreload().toBuilder()
                    .setEnabled(reader.isOn("preload", config.getPreload().getEnabled())))
            .setReclaim(
                config.getReclaim().toBuilder()
                    .setEnabled(reader.isOn("reclaim", config.getReclaim().getEnabled())))
            .setSwap(
                config.getSwap().toBuilder()
                    .setEnabled(reader.isOn("swap", config.getSwap().getEnabled())))
            .setKill(
                kill.toBuilder()
                    .setEnabled(reader.isOn("kill_order", kill.getEnabled()))
                    .setAtProcessLimit(
                        reader.isOn("kill_at_process_limit", kill.getAtProcessLimit()))
                    .setUnderPressure(reader.isOn("kill_under_pressure", kill.getUnderPressure()))
                    .setAheadOfLaunch(reader.isOn("kill_ahead_of_launch", kill.getAheadOfLaunch())))
            .build();
    return new Settings(
        reader.isOn("enabled", true),
        reader.isOn("shadow", false, /* ifUnclear= */ true),
        reader.isOn("preload_first_apps", isVehicle),
        config,
        reader.finish());
  }

  private static final class Reader {
    private final Map<String, String> unread = new TreeMap<>();
    private final List<String> problems = new ArrayList<>();

    void add(String name, String value) {
      if (!value.isBlank()) {
        unread.put(name, value);
      }
    }

    /** An image that meant to ship in shadow mode must not act because its file is unclear. */
    void addShippedFlags(Path file) {
      try {
        FlagsFile.read(file).forEach(this::add);
      } catch (IOException e) {
        problems.add(file + " cannot be read, so it counts as shadow=true: " + e.getMessage());
        add("shadow", "true");
      }
    }

    boolean isOn(String name, boolean ifUnset) {
      return isOn(name, ifUnset, /* ifUnclear= */ false);
    }

    /** A value that is neither yes nor no counts as the one that does less. */
    boolean isOn(String name, boolean ifUnset, boolean ifUnclear) {
      String value = take(name);
      return switch (value.toLowerCase(Locale.ROOT)) {
        case "" -> ifUnset;
        case "true", "1" -> true;
        case "false", "0" -> false;
        default -> {
          problems.add("flag " + name + " is '" + value + "', not true or false");
          yield ifUnclear;
        }
      };
    }

    Config withShippedConfig(Config base, DevicePaths paths) {
      try {
        return overlay(base, ImageFiles.readMessage(paths.shippedConfig(), 1, StoredFormat.CONFIG));
      } catch (NoSuchFileException e) {
        return base;
      } catch (LaterFormatException e) {
        problems.add(paths.shippedConfig() + " is ignored: " + e.getMessage());
        return base;
      } catch (IOException | InvalidMessageException e) {
        problems.add(
            paths.shippedConfig() + " is ignored, as no valid binary Config: " + e.getMessage());
        return base;
      }
    }

    Config withFlaggedConfig(Config base) {
      try {
        String base64 = take("config").replaceAll("\\s", "");
        ByteString bytes = ByteString.copyFrom(BaseEncoding.base64().decode(base64));
        LaterFormatException.check(bytes, StoredFormat.CONFIG);
        return overlay(base, bytes);
      } catch (LaterFormatException e) {
        problems.add("flag config is ignored: " + e.getMessage());
        return base;
      } catch (IOException | IllegalArgumentException e) {
        problems.add("flag config is no valid Config in base64: " + e.getMessage());
        return base;
      }
    }

    List<String> finish() {
      unread.keySet().forEach(name -> problems.add("flag " + name + " is not one of AppFlow's"));
      return List.copyOf(problems);
    }

    private String take(String name) {
      String value = unread.remove(name);
      return value == null ? "" : value.trim();
    }

    private static Config overlay(Config base, ByteString bytes) throws IOException {
      Config layer = Config.parseFrom(bytes);
      Config.Builder merged = base.toBuilder();
      // Merging would append one calibration's rates to another's.
      if (layer.getPlatform().hasStorage()) {
        merged.setPlatform(base.getPlatform().toBuilder().clearStorage());
      }
      return Validation.checkConfig(merged.mergeFrom(layer).build()).toBuilder()
          .clearFormatVersion()
          .build();
    }
  }
}
