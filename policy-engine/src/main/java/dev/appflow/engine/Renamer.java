package dev.appflow.engine;

import dev.appflow.proto.AppBackgrounded;
import dev.appflow.proto.AppId;
import dev.appflow.proto.AppPlan;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Event;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.Kill;
import dev.appflow.proto.KillRanking;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.PackageChanged;
import dev.appflow.proto.PreloadOutcome;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.RangeList;
import dev.appflow.proto.RankedApp;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Copies messages with every name replaced. It is written out because protobuf-lite has no
 * reflection; the workbench's {@code LogSchemaTest} fails if it misses a field.
 */
final class Renamer {
  private final UnaryOperator<String> packages;
  private final UnaryOperator<String> processes;
  private final @Nullable UnaryOperator<String> paths;

  /** With null for paths, they stay as they are, and the long lists of files are not visited. */
  Renamer(
      UnaryOperator<String> packages,
      UnaryOperator<String> processes,
      @Nullable UnaryOperator<String> paths) {
    this.packages = packages;
    this.processes = processes;
    this.paths = paths;
  }

  Event event(Event event) {
    Event.Builder out = event.toBuilder();
    switch (event.getKindCase()) {
      case LAUNCH_STARTED -> out.setLaunchStarted(launch(event.getLaunchStarted()));
      case LAUNCH_FINISHED -> {
        LaunchFinished in = event.getLaunchFinished();
        if (in.hasApp()) {
          out.setLaunchFinished(in.toBuilder().setApp(app(in.getApp())));
        }
      }
      case APP_BACKGROUNDED -> {
        AppBackgrounded in = event.getAppBackgrounded();
        out.setAppBackgrounded(in.toBuilder().setApp(app(in.getApp())));
      }
      case PROCESS_SNAPSHOT -> out.setProcessSnapshot(snapshot(event.getProcessSnapshot()));
      case PROCESS_DIED -> {
        ProcessDied in = event.getProcessDied();
        out.setProcessDied(in.toBuilder().setApp(app(in.getApp())));
      }
      case LAUNCH_PROFILE -> out.setLaunchProfile(profile(event.getLaunchProfile()));
      case PACKAGE_CHANGED -> {
        PackageChanged in = event.getPackageChanged();
        out.setPackageChanged(in.toBuilder().setApp(app(in.getApp())));
      }
      case PRELOAD_OUTCOME -> {
        PreloadOutcome in = event.getPreloadOutcome();
        out.setPreloadOutcome(in.toBuilder().setApp(app(in.getApp())));
      }
      case MEMORY_SAMPLE, TICK, BOOTED, KIND_NOT_SET -> {}
    }
    return out.build();
  }

  /** Leaves the paths in its ranges as they are. */
  Decision decision(Decision d) {
    Decision.Builder out = d.toBuilder();
    if (d.getReason().hasApp()) {
      out.setReason(d.getReason().toBuilder().setApp(app(d.getReason().getApp())));
    }
    switch (d.getActionCase()) {
      case PRELOAD ->
          out.setPreload(d.getPreload().toBuilder().setApp(app(d.getPreload().getApp())));
      case CANCEL_PRELOAD ->
          out.setCancelPreload(
              d.getCancelPreload().toBuilder().setApp(app(d.getCancelPreload().getApp())));
      case TOUCH ->
          out.setTouch(
              d.getTouch().toBuilder().clearApps().addAllApps(apps(d.getTouch().getAppsList())));
      case PROTECT ->
          out.setProtect(d.getProtect().toBuilder().setApp(app(d.getProtect().getApp())));
      case RELEASE ->
          out.setRelease(d.getRelease().toBuilder().setApp(app(d.getRelease().getApp())));
      case KILL_RANKING -> out.setKillRanking(ranking(d.getKillRanking()));
      case KILL -> {
        Kill.Builder kill = d.getKill().toBuilder().setVictim(ranked(d.getKill().getVictim()));
        out.setKill(kill.hasRunnerUp() ? kill.setRunnerUp(ranked(kill.getRunnerUp())) : kill);
      }
      case RECORD_PROFILE ->
          out.setRecordProfile(
              d.getRecordProfile().toBuilder().setApp(app(d.getRecordProfile().getApp())));
      case ADVISE_SWAP ->
          out.setAdviseSwap(d.getAdviseSwap().toBuilder().setApp(app(d.getAdviseSwap().getApp())));
      case SET_RECLAIM_MODE, NOTICE, ACTION_NOT_SET -> {}
    }
    return out.build();
  }

  AppId app(AppId app) {
    return app.hasPackageName()
        ? app.toBuilder().setPackageName(packages.apply(app.getPackageName())).build()
        : app;
  }

  List<AppId> apps(List<AppId> apps) {
    return each(apps, this::app);
  }

  String processName(String name) {
    return processes.apply(name);
  }

  ProcessInfo process(ProcessInfo process) {
    ProcessInfo.Builder out = process.toBuilder().setApp(app(process.getApp()));
    if (process.hasProcessName()) {
      out.setProcessName(processName(process.getProcessName()));
    }
    return out.build();
  }

  ProcessSnapshot snapshot(ProcessSnapshot snapshot) {
    return snapshot.toBuilder()
        .clearProcesses()
        .addAllProcesses(each(snapshot.getProcessesList(), this::process))
        .build();
  }

  LaunchStarted launch(LaunchStarted launch) {
    return launch.toBuilder().setApp(app(launch.getApp())).build();
  }

  KillRanking ranking(KillRanking ranking) {
    return ranking.toBuilder()
        .clearApps()
        .addAllApps(each(ranking.getAppsList(), this::ranked))
        .build();
  }

  LaunchProfile profile(LaunchProfile profile) {
    LaunchProfile.Builder out = profile.toBuilder().setApp(app(profile.getApp()));
    for (int i = 0; paths != null && i < profile.getFilesCount(); i++) {
      ProfiledFile file = profile.getFiles(i);
      out.setFiles(i, file.toBuilder().setPath(paths.apply(file.getPath())));
    }
    return out.build();
  }

  AppPlan plan(AppPlan plan) {
    return plan.toBuilder()
        .setApp(app(plan.getApp()))
        .setBeforeLaunch(ranges(plan.getBeforeLaunch()))
        .setDuringLaunch(ranges(plan.getDuringLaunch()))
        .build();
  }

  private RangeList ranges(RangeList list) {
    RangeList.Builder out = list.toBuilder();
    for (int i = 0; paths != null && i < list.getRangesCount(); i++) {
      FileRange range = list.getRanges(i);
      out.setRanges(i, range.toBuilder().setPath(paths.apply(range.getPath())));
    }
    return out.build();
  }

  private RankedApp ranked(RankedApp ranked) {
    return ranked.toBuilder()
        .setApp(app(ranked.getApp()))
        .clearProcesses()
        .addAllProcesses(each(ranked.getProcessesList(), this::process))
        .build();
  }

  static <T> List<T> each(List<T> items, UnaryOperator<T> change) {
    List<T> changed = new ArrayList<>(items.size());
    for (T item : items) {
      changed.add(change.apply(item));
    }
    return changed;
  }
}
