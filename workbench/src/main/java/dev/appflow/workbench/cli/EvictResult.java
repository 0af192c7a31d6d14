package dev.appflow.workbench.cli;

import dev.appflow.kill.relaunch.TrainedModel;
import dev.appflow.workbench.evict.Benchmark;
import dev.appflow.workbench.evict.Capacities;
import dev.appflow.workbench.evict.Cohort;
import dev.appflow.workbench.evict.EvictionPolicyName;
import dev.appflow.workbench.evict.UserScore;
import dev.appflow.workbench.history.History;
import java.util.List;
import java.util.Optional;

/**
 * What the eviction benchmark found, for its tables, JSON and chart.
 *
 * @param users everyone who was replayed
 * @param scored those who count in the means
 * @param deviceCapacity about how many of the history's apps the device holds
 */
record EvictResult(
    History history,
    Benchmark benchmark,
    List<UserScore> users,
    Cohort scored,
    int deviceCapacity) {
  EvictResult(History history, Benchmark benchmark, List<UserScore> users, int deviceCapacity) {
    this(history, benchmark, users, Cohort.scoredAmong(users), deviceCapacity);
  }

  List<EvictionPolicyName> policies() {
    return benchmark.policies();
  }

  Capacities capacities() {
    return benchmark.capacities();
  }

  long shortUsers() {
    return users.stream().filter(user -> !user.hasEverySplit()).count();
  }

  int usersLeftOut() {
    return users.size() - scored.users().size();
  }

  /** Returns why the policies that need a model fell back, if any was run and they did. */
  Optional<String> modelProblem() {
    return benchmark
        .settings()
        .model()
        .problem()
        .filter(unused -> policies().stream().anyMatch(EvictionPolicyName::needsModel))
        .map(TrainedModel.Problem::detail);
  }
}
