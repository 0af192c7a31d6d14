package dev.appflow.kill;

import dev.appflow.api.Validation;
import dev.appflow.api.internal.Internal;
import dev.appflow.api.internal.ProcessTable;
import dev.appflow.kill.Appraiser.Appraisal;
import dev.appflow.kill.relaunch.RelaunchPredictor;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.Event;
import dev.appflow.proto.KillRankerCheckpoint;
import dev.appflow.proto.KillRankerState;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.PackageChanged;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessSnapshot;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Learns from events how each app is used, and ranks the cached ones for killing.
 *
 * <p>Eligibility comes first: only cached processes are ranked. Then come the tiers of {@code
 * KillTier}, and within a tier the configured {@code KillOrder}. Not thread-safe.
 */
public final class KillRanker {
  private final Config config;
  private final AppRecords records;
  private final Forecasts forecasts;
  private final RestartWatch restarts;
  private final ProcessTable table = new ProcessTable();
  private final LaunchWatch launches;

  /** A device that holds so many of the user's apps keeps each for about as many launches. */
  private int horizonLaunches = 1;

  /** Apps launched since the last snapshot, whose cached scores there are out of date. */
  private final List<AppId> launchedSinceSnapshot = new ArrayList<>();

  /**
   * Creates a ranker that has learned nothing.
   *
   * @throws dev.appflow.api.InvalidMessageException if the config is invalid
   */
  public KillRanker(Config config) {
    this(config, KillRankerState.getDefaultInstance());
  }

  /**
   * Creates a ranker that goes on from what {@link #state} returned.
   *
   * @throws dev.appflow.api.InvalidMessageException if the config or the state is invalid
   */
  public KillRanker(Config config, KillRankerState state) {
    this(config, state, null);
  }

  /**
   * Creates a ranker that takes chances of return from a predictor's calibrated relaunch distance.
   *
   * @param predictor null for the default forecast. Where it fails or knows nothing, the chance
   *     follows from recency alone.
   * @throws dev.appflow.api.InvalidMessageException if the config or the state is invalid
   */
  public KillRanker(Config config, KillRankerState state, @Nullable RelaunchPredictor predictor) {
    this.config = Validation.checkConfig(config);
    Validation.checkKillRankerState(state);
    records = new AppRecords(config.getMaxTrackedApps(), state.getAppsList());
    forecasts = new Forecasts(config, state, predictor);
    launches = new LaunchWatch(config.getLaunch().getTimeoutMs(), records, forecasts);
    restarts = new RestartWatch(config.getKill().getRestartWindowMs(), records, table);
  }

  /** Learns from an event, which must pass {@link Validation#checkEvent}. */
  public void observe(Event event) {
    long nowMs = event.getTimeMs();
    launches.advance(nowMs);
    switch (event.getKindCase()) {
      case LAUNCH_STARTED -> launchStarted(nowMs, event.getLaunchStarted());
      case LAUNCH_FINISHED -> launches.finished(nowMs, event.getLaunchFinished());
      case APP_BACKGROUNDED -> launches.leftScreen(nowMs, event.getAppBackgrounded().getApp());
      case PROCESS_SNAPSHOT -> snapshot(nowMs, event.getProcessSnapshot());
      case PROCESS_DIED -> died(nowMs, event.getProcessDied());
      case PACKAGE_CHANGED -> packageChanged(event.getPackageChanged());
      default -> {}
    }
  }

  /**
   * Returns every app that has a cached process, first victim first.
   *
   * @param swapRamShare the RAM that a swapped byte takes: about 1/3 on zram, 0 on flash
   */
  public KillRanking rank(long nowMs, double swapRamShare) {
    Appraiser appraiser = new Appraiser(config.getKill(), records, nowMs, swapRamShare);
    List<Appraisal> appraisals = new ArrayList<>(table.apps().size());
    for (AppId app : table.apps()) {
      if (!launchedSinceSnapshot.contains(app)) {
        double chance = returnProbability(app);
        Appraisal appraisal =
            appraiser.appraise(app, table.processes(app), launches.isLastUsed(app), chance);
        if (appraisal != null) {
          appraisals.add(appraisal);
        }
      }
    }
    // The sort is stable, so ties keep the snapshot's order: least recently used first.
    Collections.sort(appraisals);
    KillRanking.Builder ranking = KillRanking.newBuilder();
    appraisals.forEach(appraisal -> ranking.addApps(appraisal.app()));
    return ranking.build();
  }

  /** Returns the chance that any one of the coming launches is of the app; 0 if none ever was. */
  public double launchProbability(AppId app) {
    return forecasts.launchProbability(app);
  }

  /** Returns the chance that the user comes back to the app before it would die anyway. */
  public double returnProbability(AppId app) {
    return forecasts.returnProbability(app, horizonLaunches);
  }

  /** Returns how long a cold launch of the app takes, once one has been timed. */
  public OptionalInt coldLaunchMs(AppId app) {
    AppRecord record = records.find(app);
    return record == null ? OptionalInt.empty() : record.times.coldMs();
  }

  /** Returns the anonymous memory that a cold start of the app takes, once one has been seen. */
  public OptionalLong relaunchBytes(AppId app) {
    AppRecord record = records.find(app);
    return record != null && record.knowsRelaunchBytes()
        ? OptionalLong.of(record.relaunchBytes())
        : OptionalLong.empty();
  }

  /** Returns what has been learned, for storing. */
  public KillRankerState state() {
    KillRankerState.Builder state = KillRankerState.newBuilder().addAllApps(records.toState());
    forecasts.store(state);
    return state.build();
  }

  /** Returns all that {@link #state} leaves out, for an engine's checkpoint. */
  @Internal
  public KillRankerCheckpoint checkpoint() {
    KillRankerCheckpoint.Builder saved =
        KillRankerCheckpoint.newBuilder()
            .addAllRecords(records.checkpoint())
            .setProcesses(table.checkpoint())
            .setLaunches(launches.checkpoint())
            .addAllVictims(restarts.checkpoint())
            .setHorizonLaunches(horizonLaunches)
            .addAllLaunchedSinceSnapshot(launchedSinceSnapshot);
    forecasts.checkpoint(saved);
    return saved.build();
  }

  /** Makes a new instance, created from the state, go on from a valid {@link #checkpoint}. */
  @Internal
  public void restore(KillRankerCheckpoint saved) {
    records.restore(saved.getRecordsList());
    table.restore(saved.getProcesses());
    launches.restore(saved.getLaunches());
    restarts.restore(saved.getVictimsList());
    horizonLaunches = saved.getHorizonLaunches();
    launchedSinceSnapshot.addAll(saved.getLaunchedSinceSnapshotList());
    forecasts.restore(saved);
  }

  /** Returns how often the predictor has thrown or been out of range. */
  public long predictorFaults() {
    return forecasts.predictorFaults();
  }

  private void launchStarted(long nowMs, LaunchStarted launch) {
    AppId app = launch.getApp();
    if (table.apps().contains(app) && !launchedSinceSnapshot.contains(app)) {
      launchedSinceSnapshot.add(app);
    }
    restarts.excuse(app);
    if (!launch.getPassingThrough()) {
      launches.started(nowMs, launch, table.isCold(launch));
    }
  }

  private void snapshot(long nowMs, ProcessSnapshot snapshot) {
    table.replace(snapshot);
    launchedSinceSnapshot.clear();
    restarts.check(nowMs);
    int usersApps = 0;
    for (AppId app : table.apps()) {
      AppRecord record = records.find(app);
      if (record != null) {
        record.sawFootprint(nowMs, ProcessTable.footprintBytes(table.processes(app)));
        usersApps += table.launchesCold(app) ? 0 : 1;
      }
    }
    horizonLaunches = Math.max(1, usersApps);
  }

  private void died(long nowMs, ProcessDied death) {
    boolean killed =
        switch (death.getCause()) {
          case DEATH_CAUSE_CRASH, DEATH_CAUSE_EXIT -> false;
          default -> true;
        };
    // A new process of the app on screen is the user's doing.
    boolean onScreen = launches.isOnScreen(death.getApp());
    launches.processDied(death.getApp());
    table
        .remove(death)
        .filter(unused -> killed && !onScreen)
        .ifPresent(dead -> restarts.killed(nowMs, dead));
  }

  private void packageChanged(PackageChanged change) {
    AppRecord record = records.find(change.getApp());
    restarts.excuse(change.getApp());
    switch (change.getChange()) {
      case PACKAGE_CHANGE_REMOVED -> {
        launches.forget(change.getApp());
        records.forget(change.getApp());
        forecasts.forget(change.getApp());
      }
      case PACKAGE_CHANGE_UPDATED, PACKAGE_CHANGE_UNSPECIFIED -> {
        if (record != null) {
          record.forgetVersion();
        }
      }
      case PACKAGE_CHANGE_FILES_CHANGED -> {}
    }
  }
}
