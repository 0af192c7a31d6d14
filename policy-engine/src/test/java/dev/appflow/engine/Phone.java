package dev.appflow.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.api.AppIds;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.DeathCause;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.LaunchFinished;
import dev.appflow.proto.LaunchProfile;
import dev.appflow.proto.LaunchStarted;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.Preload;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.ProfiledFile;
import dev.appflow.proto.ProfiledRange;
import dev.appflow.proto.RankedApp;
import dev.appflow.proto.ReasonCode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A scripted device that drives an engine through its public interface. It starts out calm. */
final class Phone {
  static final long MIB = 1 << 20;
  static final long FILE_FLOOR = Config.getDefaultInstance().getReclaim().getFileFloorBytes();

  final PolicyEngine engine;
  final MemorySample.Builder memory =
      MemorySample.newBuilder()
          .setFreeBytes(1500 * MIB)
          .setFileBytes(1200 * MIB)
          .setSwapTotalBytes(2000 * MIB)
          .setSwapFreeBytes(1000 * MIB)
          .setHighWatermarkBytes(200 * MIB)
          .setAllocatedPages(0)
          .setRefaultedPages(0)
          .setStallUs(0);
  final List<Decision> log = new ArrayList<>();
  long nowMs = 1_000_000;
  long lastEventMs;
  Decisions last;
  private final List<ProcessInfo.Builder> processes = new ArrayList<>();
  private int lastPid;
  private List<RankedApp> ranking = List.of();

  Phone() {
    this(PolicyEngine.create(Config.getDefaultInstance()));
  }

  Phone(Config.Builder config) {
    this(PolicyEngine.create(config.build()));
  }

  Phone(PolicyEngine engine) {
    this.engine = engine;
  }

  static AppId id(String name) {
    return AppIds.of(0, name);
  }

  /** Returns a complete profile: files of 64 KiB, then one large file. */
  static LaunchProfile profile(AppId app, int smallFiles, long largeMib, long anonMib) {
    LaunchProfile.Builder profile =
        LaunchProfile.newBuilder().setApp(app).setLaunchCount(3).setAnonBytes(anonMib * MIB);
    for (int i = 0; i < smallFiles + Long.signum(largeMib); i++) {
      long bytes = i < smallFiles ? 64 << 10 : largeMib * MIB;
      profile
          .addFiles(ProfiledFile.newBuilder().setPath("file" + i).setSizeBytes(bytes))
          .addRanges(
              ProfiledRange.newBuilder().setFileIndex(i).setLengthBytes(bytes).setReadCount(3));
    }
    return profile.build();
  }

  void send(Event.Builder event) {
    lastEventMs = nowMs;
    last = engine.onEvent(event.setTimeMs(nowMs).build());
    for (Decision decision : last.getDecisionsList()) {
      assertThat(decision.getReason().getCode()).isNotEqualTo(ReasonCode.REASON_CODE_UNSPECIFIED);
      if (decision.hasKillRanking()) {
        ranking = decision.getKillRanking().getAppsList();
      }
      log.add(decision);
    }
  }

  void install(LaunchProfile profile) {
    send(Event.newBuilder().setLaunchProfile(profile));
  }

  /** Adds a process, which the engine sees with the next snapshot. */
  ProcessInfo.Builder run(AppId app, int score, long mib) {
    ProcessInfo.Builder process =
        ProcessInfo.newBuilder()
            .setApp(app)
            .setPid(++lastPid)
            .setOomScoreAdj(score)
            .setHasActivities(true)
            .setAnonBytes(mib * MIB);
    processes.add(process);
    return process;
  }

  void snapshot() {
    ProcessSnapshot.Builder snapshot = ProcessSnapshot.newBuilder();
    processes.forEach(snapshot::addProcesses);
    send(Event.newBuilder().setProcessSnapshot(snapshot));
  }

  void die(ProcessInfo.Builder process, DeathCause cause) {
    vanish(process);
    send(
        Event.newBuilder()
            .setProcessDied(
                ProcessDied.newBuilder()
                    .setApp(process.getApp())
                    .setPid(process.getPid())
                    .setCause(cause)));
  }

  void sampleAfter(long ms) {
    nowMs += ms;
    send(Event.newBuilder().setMemorySample(memory));
  }

  void sample() {
    sampleAfter(100);
  }

  /** Leaves swap full, the file cache at its floor, and this much free above the watermark. */
  void exhaust(long spareMib) {
    sample(); // A rate needs two readings.
    memory.setSwapFreeBytes(0).setFileBytes(FILE_FLOOR).setFreeBytes((200 + spareMib) * MIB);
    stall();
  }

  /** Samples an interval in which half the time stalled. */
  void stall() {
    memory.setStallUs(memory.getStallUs() + 50_000);
    sample();
  }

  /** Leaves the process out of later snapshots, without reporting its death. */
  void vanish(ProcessInfo.Builder process) {
    processes.removeIf(running -> running.getPid() == process.getPid());
  }

  /** Samples an interval in which half the time stalled and 2 GiB a second refaulted. */
  void thrash() {
    memory.setRefaultedPages(memory.getRefaultedPages() + 52_429);
    stall();
  }

  void launch(AppId app) {
    send(Event.newBuilder().setLaunchStarted(LaunchStarted.newBuilder().setApp(app)));
  }

  void finish(AppId app) {
    send(Event.newBuilder().setLaunchFinished(LaunchFinished.newBuilder().setApp(app)));
  }

  /** Returns the logged decisions of one kind. */
  List<Decision> all(Predicate<Decision> kind) {
    return log.stream().filter(kind).toList();
  }

  List<Decision> because(ReasonCode code) {
    return all(decision -> decision.getReason().getCode() == code);
  }

  List<Preload> preloads(PreloadPhase phase) {
    return all(d -> d.getPreload().getPhase() == phase).stream().map(Decision::getPreload).toList();
  }

  List<String> killed() {
    return all(Decision::hasKill).stream()
        .map(d -> d.getKill().getVictim().getApp().getPackageName())
        .toList();
  }

  List<RankedApp> ranking() {
    return ranking;
  }

  List<String> rankedNames() {
    return ranking.stream().map(app -> app.getApp().getPackageName()).toList();
  }
}
