package dev.appflow.workbench.tune;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import dev.appflow.proto.Config;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.proto.DeviceModel;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/**
 * The engine's settings that are searched. The switches are not: killing ahead of a launch has a
 * risk that no simulation shows, so it stays the engineer's decision.
 */
public final class EngineKnobs {
  private record Unit(long size, String suffix) {
    String words(double value) {
      DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(Locale.ROOT);
      return new DecimalFormat("#,##0.###", symbols).format(value / size) + suffix;
    }
  }

  private static final Unit MB = new Unit(1_000_000, " MB");
  private static final Unit MIB = new Unit(Units.MIB, " MiB");
  private static final Unit MIB_PER_SECOND = new Unit(Units.MIB, " MiB/s");
  private static final Unit PERCENT = new Unit(1, "%");
  private static final Unit MINUTES = new Unit(60_000, " min");

  private EngineKnobs() {}

  /** Starts from the config as a device would read it. */
  public static Space space(DeviceModel device, Config config) {
    Config start = DeviceFlags.asOnDevice(config);
    return new Space(
        PolicyName.APPFLOW,
        new Setup(device, start),
        List.of(
            knob(start, "preload.budget_bytes", "Budget", MB, 0, 25, 50, 100, 200, 400),
            knob(start, "reclaim.headroom_bytes", "Headroom", MIB, 0, 64, 128, 256, 384, 512, 768),
            knob(start, "reclaim.low_free_bytes", "Low free", MIB, 256, 384, 512, 768, 1024),
            knob(
                start,
                "reclaim.burst_bytes_per_second",
                "Burst",
                MIB_PER_SECOND,
                125,
                250,
                500,
                1000),
            knob(start, "reclaim.stall_percent", "Stall", PERCENT, 2, 5, 10, 20, 40),
            knob(
                start,
                "reclaim.file_floor_bytes",
                "File floor",
                MIB,
                256,
                384,
                512,
                768,
                1024,
                1536),
            knob(start, "reclaim.file_reserve_percent", "File reserve", PERCENT, 5, 15, 25, 35, 45),
            knob(start, "kill.recent_ms", "Recent", MINUTES, 0, 1, 5, 15, 60)));
  }

  private static Knob knob(Config start, String name, String label, Unit unit, double... values) {
    int dot = name.indexOf('.');
    FieldDescriptor part = Config.getDescriptor().findFieldByName(name.substring(0, dot));
    FieldDescriptor field = part.getMessageType().findFieldByName(name.substring(dot + 1));
    double first = ((Number) ((Message) start.getField(part)).getField(field)).doubleValue();
    return new Knob(
        name,
        label,
        first,
        Knob.ladder(first, DoubleStream.of(values).map(value -> value * unit.size())),
        (setup, value) -> new Setup(setup.device(), with(setup.config(), part, field, value)),
        unit::words);
  }

  private static Config with(
      Config config, FieldDescriptor part, FieldDescriptor field, double value) {
    Config.Builder changed = config.toBuilder();
    if (field.getJavaType() == FieldDescriptor.JavaType.INT) {
      changed.getFieldBuilder(part).setField(field, (int) value);
    } else {
      changed.getFieldBuilder(part).setField(field, (long) value);
    }
    return changed.build();
  }
}
