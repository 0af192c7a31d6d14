package dev.appflow.workbench.cli;

import static java.util.stream.Collectors.toSet;

import dev.appflow.workbench.history.History;
import dev.appflow.workbench.model.UserApps;
import dev.appflow.workbench.sim.Script;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a replay plays.
 *
 * @param history the file that it was read from; null for a built-in scenario
 */
record Workload(String name, List<Script> scripts, @Nullable History history) {
  Set<String> apps() {
    Set<String> apps = new TreeSet<>();
    for (Script script : scripts) {
      for (int i = 0; i < script.history().size(); i++) {
        apps.add(script.history().app(i));
      }
    }
    return apps;
  }

  /** Returns the apps' names without their Android user. */
  Set<String> packages() {
    return apps().stream().map(UserApps::withoutUser).collect(toSet());
  }
}
