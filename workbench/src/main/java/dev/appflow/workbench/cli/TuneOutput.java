package dev.appflow.workbench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.appflow.proto.Config;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.model.FileVersions;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.tune.BuildLines;
import dev.appflow.workbench.tune.DeviceFlags;
import dev.appflow.workbench.tune.Setup;
import dev.appflow.workbench.tune.Trial;
import dev.appflow.workbench.tune.Tuning;
import dev.appflow.workbench.tune.Verdict;
import java.util.List;

/**
 * The settings that {@code tune} hands over: the tuned ones if they held up, or else the start.
 *
 * @param forced whether the tuned ones are wanted even if they did not
 */
record TuneOutput(Tuning tuning, boolean forced) {
  boolean isTuned() {
    Verdict verdict = tuning.verdict();
    return verdict == Verdict.HELD_UP || (forced && verdict != Verdict.UNCHANGED);
  }

  boolean isStock() {
    return tuning.space().policy() == PolicyName.STOCK;
  }

  /** Returns adb commands, or for stock the lines of a device tree. */
  List<String> lines() {
    return isStock()
        ? BuildLines.between(tuning.space().start().device(), setup().device())
        : DeviceFlags.commands(config());
  }

  /** Returns what a file of this name should hold: a config, or for stock a device. */
  byte[] encode(String file) {
    if (ConfigFiles.hasBinaryName(file)) {
      return FileVersions.binary(config()).toByteArray();
    }
    String text =
        isStock()
            ? "# A device for ./appflow replay --device.\n" + FileVersions.text(setup().device())
            : "# An AppFlow config, for --config. A device loads the binary form: -o config.pb.\n"
                + FileVersions.text(config());
    return text.getBytes(UTF_8);
  }

  private Setup setup() {
    Trial trial = isTuned() ? tuning.choice().tuned() : tuning.choice().start();
    return tuning.space().setup(trial.point());
  }

  /**
   * A device learns its storage's speed only from its config. A preset's is assumed, though, and
   * must not replace one that was measured.
   */
  private Config config() {
    Setup setup = setup();
    Config.Builder config = setup.config().toBuilder();
    if (!Devices.hasAssumedStorage(setup.device())) {
      config.getPlatformBuilder().setStorage(setup.device().getStorage());
    }
    return config.build();
  }
}
