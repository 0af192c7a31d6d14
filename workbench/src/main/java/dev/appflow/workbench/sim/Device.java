package dev.appflow.workbench.sim;

import static dev.appflow.workbench.model.Reads.SYSTEM_PIECE_BYTES;

import dev.appflow.proto.AppId;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.MemorySample;
import dev.appflow.workbench.model.Units;
import dev.appflow.workbench.proto.DeviceModel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Function;

/** The parts of one boot of the device, and the adapter between them and a policy. */
final class Device {
  final DeviceModel model;
  final Clock clock = new Clock();
  final Memory memory;
  final Storage storage;
  final Stalls stalls;
  final ActivityManager activities;
  final Reclaimer reclaimer;
  final Lmkd lmkd;
  final Preloader preloader;
  final SwapAdviser swapAdviser;
  final List<Chunk> systemFiles = new ArrayList<>();
  Observer observer = Observer.NONE;

  private final Policy policy;
  private final Function<AppId, InstalledApp> apps;
  private final Clock.Timer sampler;
  private final Queue<Event> inbox = new ArrayDeque<>();
  private boolean delivering;

  Device(
      DeviceModel model,
      Policy policy,
      Function<AppId, InstalledApp> apps,
      Metrics metrics,
      boolean audited) {
    this.model = model;
    this.policy = policy;
    this.apps = apps;
    memory = new Memory(model);
    for (long left = Units.bytes(model.getSystemFileMib()); left > 0; left -= SYSTEM_PIECE_BYTES) {
      Chunk chunk = new Chunk(1, Math.min(left, SYSTEM_PIECE_BYTES));
      systemFiles.add(chunk);
      memory.cache(chunk);
      memory.cache.use(chunk);
      memory.cache.use(chunk);
    }
    storage = new Storage(model, clock, metrics);
    stalls =
        new Stalls(
            clock,
            model.getKernel().getStallWeightPercent(),
            model.getLmkd().getPsiPartialStallMs());
    activities = new ActivityManager(model, clock, memory, storage, metrics, this::send);
    reclaimer = new Reclaimer(model, clock, memory, storage, stalls, activities, metrics);
    lmkd = new Lmkd(model.getLmkd(), clock, memory, reclaimer, activities);
    preloader = new Preloader(clock, memory, storage, stalls, reclaimer, metrics);
    swapAdviser = new SwapAdviser(model, clock, memory, storage, stalls, reclaimer, activities);
    if (audited) {
      clock.afterEveryStep(activities::audit);
    }
    sampler = clock.newTimer(this::sendSample);
    Clock.Timer onStall = clock.newTimer(this::sendSample);
    stalls.onTrigger(
        () -> {
          lmkd.wake();
          onStall.set(clock.nowUs());
        });
  }

  void sendSample() {
    int pageSizeBytes = model.getPageSizeBytes();
    send(
        Event.newBuilder()
            .setMemorySample(
                MemorySample.newBuilder()
                    .setFreeBytes(memory.freeBytes())
                    .setFileBytes(memory.cache.bytes())
                    .setAnonBytes(memory.anonBytes())
                    .setSwapTotalBytes(memory.swapTotalBytes)
                    .setSwapFreeBytes(memory.swapFreeBytes())
                    .setZramBytes(memory.zramBytes())
                    .setHighWatermarkBytes(memory.highBytes)
                    .setAllocatedPages(memory.allocatedBytes() / pageSizeBytes)
                    .setRefaultedPages(memory.cache.refaultedBytes() / pageSizeBytes)
                    .setStallUs(stalls.totalUs())));
  }

  /** Delivers an event, after any that are still being acted on: a kill begets another. */
  void send(Event.Builder event) {
    inbox.add(event.setTimeMs(clock.nowUs() / 1000).build());
    if (delivering) {
      return;
    }
    delivering = true;
    while (!inbox.isEmpty()) {
      Event next = inbox.remove();
      if (next.hasProcessSnapshot()) {
        swapAdviser.watchAdvised();
      }
      Decisions decisions = policy.onEvent(next);
      observer.decided(this, next, decisions);
      decisions.getDecisionsList().forEach(this::carryOut);
      sampler.set(
          decisions.hasWakeAfterMs()
              ? clock.nowUs() + decisions.getWakeAfterMs() * 1000
              : Clock.NEVER);
    }
    delivering = false;
  }

  private void carryOut(Decision d) {
    switch (d.getActionCase()) {
      case PRELOAD -> preloader.preload(apps.apply(d.getPreload().getApp()), d.getPreload());
      case CANCEL_PRELOAD -> preloader.cancel(apps.apply(d.getCancelPreload().getApp()));
      case TOUCH -> d.getTouch().getAppsList().forEach(app -> preloader.touch(apps.apply(app)));
      case PROTECT -> preloader.protect(apps.apply(d.getProtect().getApp()), d.getProtect());
      case RELEASE ->
          preloader.release(apps.apply(d.getRelease().getApp()), d.getRelease().getPhase());
      case SET_RECLAIM_MODE -> reclaimer.setMode(d.getSetReclaimMode());
      case KILL_RANKING -> activities.applyRanking(d.getKillRanking());
      case KILL ->
          d.getKill()
              .getVictim()
              .getProcessesList()
              .forEach(p -> activities.killIfCached(p.getPid()));
      case RECORD_PROFILE ->
          apps.apply(d.getRecordProfile().getApp())
              .recorder
              .start(d.getRecordProfile().getFromScratch());
      case ADVISE_SWAP -> swapAdviser.advise(d.getAdviseSwap());
      case NOTICE, ACTION_NOT_SET -> {}
    }
  }
}
