package dev.appflow.engine;

import dev.appflow.api.internal.StoredFormat;
import dev.appflow.proto.AppHabits;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppUsageState;
import dev.appflow.proto.CalibratedRankerState;
import dev.appflow.proto.CalibratedRankerState.Evidence;
import dev.appflow.proto.KillRankerState;
import dev.appflow.proto.LaunchFailures;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LearnedState;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Takes valid learned states apart and puts them together. One engine serves all users, as they
 * share the memory, but each user's part is stored under that user's key. Thread-safe.
 */
public final class LearnedStates {
  /** The state of an engine that has learned nothing. */
  public static final LearnedState EMPTY =
      LearnedState.newBuilder().setFormatVersion(StoredFormat.STATE.version()).build();

  private LearnedStates() {}

  /** Returns every app that the state names. */
  public static Set<AppId> apps(LearnedState state) {
    KillRankerState ranker = state.getKillRanker();
    Set<AppId> apps = new LinkedHashSet<>();
    ranker.getForecast().getAppsList().stream().map(AppUsageState::getApp).forEach(apps::add);
    ranker.getAppsList().stream().map(AppHabits::getApp).forEach(apps::add);
    ranker.getRelaunchDistances().getAppsList().stream().map(Evidence::getApp).forEach(apps::add);
    state.getProfilesList().stream().map(LaunchProfile::getApp).forEach(apps::add);
    state.getLaunchFailuresList().stream().map(LaunchFailures::getApp).forEach(apps::add);
    return apps;
  }

  /** Returns what is known of the kept apps, with the forecast's weights, which name no app. */
  public static LearnedState retain(LearnedState state, Predicate<AppId> kept) {
    KillRankerState ranker = state.getKillRanker();
    CalibratedRankerState distances = ranker.getRelaunchDistances();
    return state.toBuilder()
        .clearProfiles()
        .addAllProfiles(filter(state.getProfilesList(), LaunchProfile::getApp, kept))
        .clearLaunchFailures()
        .addAllLaunchFailures(filter(state.getLaunchFailuresList(), LaunchFailures::getApp, kept))
        .setKillRanker(
            ranker.toBuilder()
                .clearApps()
                .addAllApps(filter(ranker.getAppsList(), AppHabits::getApp, kept))
                .setForecast(ForecastStates.retain(ranker.getForecast(), kept))
                .setRelaunchDistances(
                    distances.toBuilder()
                        .clearApps()
                        .addAllApps(filter(distances.getAppsList(), Evidence::getApp, kept))))
        .build();
  }

  /**
   * Returns what both know. Of an app that both name, {@code added} has the say. What belongs to no
   * app comes from the one that has seen more launches.
   */
  public static LearnedState merge(LearnedState base, LearnedState added) {
    Set<AppId> replaced = apps(added);
    LearnedState rest = retain(base, app -> !replaced.contains(app));
    boolean restLeads = launches(rest) > launches(added);
    LearnedState lead = restLeads ? rest : added;
    LearnedState other = restLeads ? added : rest;
    KillRankerState leadRanker = lead.getKillRanker();
    KillRankerState otherRanker = other.getKillRanker();
    return lead.toBuilder()
        .addAllProfiles(other.getProfilesList())
        .addAllLaunchFailures(other.getLaunchFailuresList())
        .setKillRanker(
            leadRanker.toBuilder()
                .addAllApps(otherRanker.getAppsList())
                .setForecast(
                    ForecastStates.merge(leadRanker.getForecast(), otherRanker.getForecast()))
                .setRelaunchDistances(
                    leadRanker.getRelaunchDistances().toBuilder()
                        .addAllApps(otherRanker.getRelaunchDistances().getAppsList())))
        .build();
  }

  private static long launches(LearnedState state) {
    return state.getKillRanker().getForecast().getAppsList().stream()
        .mapToLong(AppUsageState::getLaunches)
        .sum();
  }

  private static <T> List<T> filter(List<T> all, Function<T, AppId> app, Predicate<AppId> kept) {
    return all.stream().filter(entry -> kept.test(app.apply(entry))).toList();
  }
}
