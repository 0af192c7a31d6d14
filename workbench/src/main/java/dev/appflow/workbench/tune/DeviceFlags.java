package dev.appflow.workbench.tune;

import com.google.common.io.BaseEncoding;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import dev.appflow.proto.Config;
import dev.appflow.proto.KillConfig;
import java.util.List;

/**
 * The DeviceConfig flags under which the Android service runs a config. It lays the flag {@code
 * config} over the image's file, and the switches over both.
 */
public final class DeviceFlags {
  private DeviceFlags() {}

  /** A device kills ahead of a launch only if asked to, unlike an engine with an empty config. */
  static Config asOnDevice(Config config) {
    Config.Builder read = config.toBuilder();
    read.getKillBuilder()
        .setAheadOfLaunch(
            config.getKill().hasAheadOfLaunch() && config.getKill().getAheadOfLaunch());
    return read.build();
  }

  /** Returns commands that give this config whatever the image and earlier flags have set. */
  public static List<String> commands(Config config) {
    KillConfig kill = config.getKill();
    return List.of(
        put("config", BaseEncoding.base64().encode(withEverySetting(config).toByteArray())),
        put("preload", config.getPreload().getEnabled()),
        put("reclaim", config.getReclaim().getEnabled()),
        put("swap", config.getSwap().getEnabled()),
        put("kill_order", kill.getEnabled()),
        put("kill_at_process_limit", kill.getAtProcessLimit()),
        put("kill_under_pressure", kill.getUnderPressure()),
        put("kill_ahead_of_launch", kill.getAheadOfLaunch()));
  }

  private static String put(String flag, Object value) {
    return "adb shell device_config put appflow " + flag + " " + value;
  }

  /** The platform holds facts, not settings, so what it leaves out is left to the device. */
  private static Config withEverySetting(Config config) {
    Config.Builder all = ((Config) withDefaults(config)).toBuilder().clearPlatform();
    return (config.hasPlatform() ? all.setPlatform(config.getPlatform()) : all).build();
  }

  private static Message withDefaults(Message message) {
    Message.Builder all = message.toBuilder();
    for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
      Object value = message.getField(field);
      all.setField(field, value instanceof Message part ? withDefaults(part) : value);
    }
    return all.build();
  }
}
