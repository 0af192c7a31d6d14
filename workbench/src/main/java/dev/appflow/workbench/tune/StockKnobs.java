package dev.appflow.workbench.tune;

import dev.appflow.proto.Config;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.proto.LmkdModel;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;

/** What can be tuned without AppFlow: the size of swap, and lmkd's minfree levels. */
public final class StockKnobs {
  /**
   * The scale that stands for lmkd's default rule, which reads no levels. It shares the scale's
   * knob, so that no trial scales levels that nothing reads.
   */
  public static final double NO_MINFREE_LEVELS = 0;

  private StockKnobs() {}

  public static Space space(DeviceModel device) {
    return new Space(
        PolicyName.STOCK,
        new Setup(device, Config.getDefaultInstance()),
        List.of(swap(device), minfree(device.getLmkd())));
  }

  private static Knob swap(DeviceModel device) {
    double start = device.getSwap().getCapacityMib();
    DoubleStream sizes = DoubleStream.of(0, 512, 1024, 2048, 3072, 4096, 6144, 8192);
    return new Knob(
        "swap.capacity_mib",
        "Swap",
        start,
        Knob.ladder(start, sizes.filter(mib -> mib <= device.getRamMib())),
        (setup, mib) -> {
          DeviceModel.Builder changed = setup.device().toBuilder();
          changed.getSwapBuilder().setCapacityMib(mib);
          return new Setup(changed.build(), setup.config());
        },
        mib -> String.format(Locale.ROOT, "%,.0f MiB", mib));
  }

  private static Knob minfree(LmkdModel lmkd) {
    double start = lmkd.getUseMinfreeLevels() ? lmkd.getMinfreeScale() : NO_MINFREE_LEVELS;
    return new Knob(
        "lmkd.minfree_scale",
        "Minfree levels",
        start,
        Knob.ladder(start, DoubleStream.of(NO_MINFREE_LEVELS, 0.001, 0.5, 1, 2, 4)),
        (setup, scale) -> {
          boolean used = scale != NO_MINFREE_LEVELS;
          DeviceModel.Builder changed = setup.device().toBuilder();
          changed.getLmkdBuilder().setUseMinfreeLevels(used).setMinfreeScale(used ? scale : 1);
          return new Setup(changed.build(), setup.config());
        },
        scale ->
            scale == NO_MINFREE_LEVELS
                ? "unused"
                : "x" + BigDecimal.valueOf(scale).stripTrailingZeros().toPlainString());
  }
}
