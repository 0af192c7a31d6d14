package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.TextTable.count;
import static dev.appflow.workbench.cli.Words.format;
import static java.util.stream.Collectors.joining;

import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.proto.DeviceModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** What a report says about the setting of a simulation. */
final class SettingWords {
  private SettingWords() {}

  /** Continues "120 launches". */
  static String subject(Setting setting) {
    Workload workload = setting.workload();
    int users = workload.scripts().size();
    return format(
        "of %s%s in %s, on device %s",
        count(workload.apps().size(), "app", "apps"),
        users == 1 ? "" : " by " + users + " users",
        withoutFolders(workload.name()),
        withoutFolders(setting.deviceName()));
  }

  /** Returns a sentence and a space, if the device is a preset. */
  static String device(Setting setting) {
    return Devices.PRESETS.contains(setting.deviceName())
        ? "The device is the " + setting.deviceName() + " preset, not a captured one. "
        : "";
  }

  static String sizes(Setting setting) {
    Set<String> apps = setting.workload().apps();
    long assumed = countFrom(setting, Catalog.Origin.ASSUMED);
    String known =
        Arrays.stream(Catalog.Origin.values())
            .filter(origin -> origin != Catalog.Origin.ASSUMED && countFrom(setting, origin) > 0)
            .map(origin -> format("%,d from the %s", countFrom(setting, origin), origin))
            .collect(joining(", "));
    if (assumesAll(setting)) {
      return "The history has no app sizes, so all are assumed.";
    }
    return assumed == 0
        ? "App sizes: " + known + "."
        : format(
            "The sizes of %,d of the %s are assumed%s.",
            assumed, count(apps.size(), "app", "apps"), known.isEmpty() ? "" : " (" + known + ")");
  }

  static boolean assumesAll(Setting setting) {
    return countFrom(setting, Catalog.Origin.ASSUMED) == setting.workload().apps().size();
  }

  static List<String> method(Setting setting) {
    DeviceModel device = setting.device();
    List<String> notes = new ArrayList<>();
    notes.add(
        "Every figure is simulated, with the same physics under each policy. Many of the model's"
            + " constants are assumed, and AppFlow has not run on a phone.");
    notes.add(
        format(
            "The device has %,.0f MiB of RAM, of which the system holds %,.0f, and %,.0f MiB of swap."
                + " It keeps up to %d cached apps.",
            device.getRamMib(),
            device.getSystemMib(),
            device.getSwap().getCapacityMib(),
            device.getFramework().getCachedActivityLimit()));
    if (countFrom(setting, Catalog.Origin.ASSUMED) > 0) {
      notes.add(
          format(
              "Assumed sizes are drawn by name, with seed %d. 'adb shell dumpsys meminfo' gives the"
                  + " real size of each app that is running.",
              setting.seed()));
    }
    setting.notes().stream().map(Words::sentence).forEach(notes::add);
    return notes;
  }

  /** A page is sent on, and the sender's folders are no use to its reader. */
  static String withoutFolders(String files) {
    return files.replaceAll("(^|, )[^,]*/", "$1");
  }

  private static long countFrom(Setting setting, Catalog.Origin origin) {
    return setting.workload().apps().stream()
        .filter(app -> setting.catalog().origin(app) == origin)
        .count();
  }
}
