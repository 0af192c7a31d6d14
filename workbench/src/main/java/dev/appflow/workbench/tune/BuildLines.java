package dev.appflow.workbench.tune;

import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.proto.LmkdModel;
import java.util.ArrayList;
import java.util.List;

/** The lines of an Android device tree that give a tuned stock device. */
public final class BuildLines {
  /** The highest of ProcessList's levels on a 64-bit device. An overlay of it scales all six. */
  private static final int TOP_LEVEL_KIB = 322_560;

  private BuildLines() {}

  /** Returns what has to change, which is nothing if the two are alike. */
  public static List<String> between(DeviceModel from, DeviceModel to) {
    List<String> lines = new ArrayList<>();
    if (!from.getSwap().equals(to.getSwap())) {
      lines.addAll(swap(Units.bytes(to.getSwap().getCapacityMib())));
    }
    if (!from.getLmkd().equals(to.getLmkd())) {
      lines.addAll(lmkd(to.getLmkd()));
    }
    return lines;
  }

  private static List<String> swap(long bytes) {
    return bytes == 0
        ? List.of("# In the fstab, remove the zram line; where mmd sets zram up, turn it off.")
        : List.of(
            "# In the fstab; where mmd sets zram up, set mmd.zram.size=" + bytes + " instead:",
            "/dev/block/zram0 none swap defaults zramsize=" + bytes);
  }

  private static List<String> lmkd(LmkdModel lmkd) {
    if (!lmkd.getUseMinfreeLevels()) {
      return List.of(
          "# In the product makefile:",
          "PRODUCT_PRODUCT_PROPERTIES += ro.lmk.use_minfree_levels=false ro.lmk.use_new_strategy=true");
    }
    return List.of(
        "# In the product makefile. Only with the memory controller on cgroup v1 (/dev/memcg):",
        "# on v2, lmkd does not start with these.",
        "PRODUCT_PRODUCT_PROPERTIES += ro.lmk.use_minfree_levels=true ro.lmk.use_new_strategy=false",
        "# In an overlay of frameworks/base/core/res/res/values/config.xml:",
        "<integer name=\"config_lowMemoryKillerMinFreeKbytesAbsolute\">"
            + Math.round(TOP_LEVEL_KIB * lmkd.getMinfreeScale())
            + "</integer>");
  }
}
