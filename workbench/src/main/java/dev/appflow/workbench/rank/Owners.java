package dev.appflow.workbench.rank;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.workbench.dump.dumpsys.ListedProcess;
import dev.appflow.workbench.dump.dumpsys.ProcessNames;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tells which app a listed process is of. Where no record names the package, processes of one app
 * uid are taken as one app: that finds the owners of sandboxes and of freely named processes.
 */
final class Owners {
  private record Uid(int user, int appId) {
    static Uid of(ListedProcess process) {
      return new Uid(process.user(), process.appId());
    }
  }

  private final Map<Uid, String> packages = new HashMap<>();

  Owners(List<ListedProcess> processes) {
    processes.stream()
        .filter(process -> process.appId() != 0 && !process.isolated())
        .collect(groupingBy(Uid::of))
        .forEach((uid, group) -> packages.put(uid, likeliestPackage(group)));
  }

  AppId of(ListedProcess process) {
    String likely = packages.getOrDefault(Uid.of(process), ownPackage(process));
    return AppIds.of(process.user(), process.packageName().orElse(likely));
  }

  private static String likeliestPackage(List<ListedProcess> group) {
    Map<String, Long> uses = group.stream().collect(groupingBy(Owners::ownPackage, counting()));
    Comparator<ListedProcess> likelihood =
        Comparator.comparing(ListedProcess::hasActivities)
            .thenComparingLong(process -> uses.getOrDefault(ownPackage(process), 0L))
            .thenComparingInt(process -> -ownPackage(process).length());
    return ownPackage(Collections.max(group, likelihood));
  }

  private static String ownPackage(ListedProcess process) {
    return process.packageName().orElse(ProcessNames.packageOf(process.name()));
  }
}
