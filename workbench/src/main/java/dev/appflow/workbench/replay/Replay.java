package dev.appflow.workbench.replay;

import dev.appflow.proto.Config;
import dev.appflow.workbench.model.Catalog;
import dev.appflow.workbench.model.Devices;
import dev.appflow.workbench.parallel.Workers;
import dev.appflow.workbench.policies.PolicyName;
import dev.appflow.workbench.proto.DeviceModel;
import dev.appflow.workbench.sim.Metrics;
import dev.appflow.workbench.sim.Recording;
import dev.appflow.workbench.sim.Script;
import dev.appflow.workbench.sim.Simulation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Runs every script under every policy, in parallel, and adds up the results. */
public record Replay(DeviceModel device, Catalog catalog, Config config) {
  private record Task(PolicyName policy, Supplier<Metrics> result) {}

  /** The device's own facts replace any that the config holds. */
  public Replay {
    config = config.toBuilder().setPlatform(Devices.platform(device)).build();
  }

  /**
   * Returns the totals in the order of the policies. The number of threads does not change them.
   *
   * @param afterLaunch called from any thread, once per launch and policy
   */
  public Map<PolicyName, Metrics> run(
      List<Script> scripts, List<PolicyName> policies, int threads, Runnable afterLaunch) {
    // Longest first, so that no thread is left with a long one at the end.
    List<Script> longestFirst = new ArrayList<>(scripts);
    longestFirst.sort(Comparator.comparingInt(script -> -script.history().size()));
    try (Workers workers = new Workers(threads)) {
      List<Task> tasks = new ArrayList<>();
      for (Script script : longestFirst) {
        for (PolicyName policy : policies) {
          tasks.add(new Task(policy, workers.start(() -> play(script, policy, afterLaunch))));
        }
      }
      Map<PolicyName, Metrics> totals = new LinkedHashMap<>();
      tasks.forEach(task -> totals.merge(task.policy(), task.result().get(), Metrics::plus));
      return totals;
    }
  }

  /** Returns the totals of one script, played on the calling thread. */
  public Metrics play(Script script, PolicyName policy, Runnable afterLaunch) {
    return Simulation.run(
        policy.setUp(device, config), catalog, policy.create(config), script, afterLaunch);
  }

  /** Returns a recording of each script, in order. Only the longest has memory use and phases. */
  public List<Recording> record(
      List<Script> scripts, PolicyName policy, int threads, Runnable afterLaunch) {
    Script longest = Collections.max(scripts, Comparator.comparingInt(s -> s.history().size()));
    try (Workers workers = new Workers(threads)) {
      List<Supplier<Recording>> pending = new ArrayList<>();
      for (Script script : scripts) {
        boolean withMemory = script.equals(longest);
        pending.add(
            workers.start(
                () ->
                    Simulation.record(
                        policy.setUp(device, config),
                        catalog,
                        policy.create(config),
                        script,
                        withMemory,
                        afterLaunch)));
      }
      return pending.stream().map(Supplier::get).toList();
    }
  }
}
