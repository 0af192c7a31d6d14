package dev.appflow.kernel.reclaim;

import static dev.appflow.proto.ReclaimMode.RECLAIM_MODE_EFFICIENCY_FIRST;
import static dev.appflow.proto.ReclaimMode.RECLAIM_MODE_REBALANCING;
import static dev.appflow.proto.ReclaimMode.RECLAIM_MODE_STANDARD;
import static dev.appflow.proto.ReclaimMode.RECLAIM_MODE_UNSPECIFIED;

import dev.appflow.kernel.internal.Tally;
import dev.appflow.kernel.proc.MemorySource;
import dev.appflow.kernel.reclaim.ModuleControl.UnloadedException;
import dev.appflow.proto.AppId;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.Protect;
import dev.appflow.proto.ReclaimMode;
import dev.appflow.proto.SetReclaimMode;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Brings the kernel into line with the leases, in short steps. It has no thread: the caller steps
 * it when asked to, or when there are new requests.
 */
final class ReclaimLoop {
  static final long FAST_POLL_MS = 40;
  static final long SLOW_POLL_MS = 500;

  /** Polling stays fast for this long after free memory was under the target. */
  static final long RECENTLY_SHORT_MS = 1000;

  /** Mappings may be mostly unused or swapped already, and the target cannot wait for their end. */
  private static final int SLICES_PER_BATCH = 64;

  private static final long MAX_FILE_FLOOR_BYTES = 128 << 20;
  private static final long NEVER = Long.MAX_VALUE;

  private final KernelPaths paths;
  private final MemorySource memory;
  private final LongSupplier clockMs;
  private final Tally<ReclaimCounter> tally;
  private final long fileFloorBytes;
  private final Swappiness swappiness;
  private final LockProtector locks;
  private final SafetyValve valve;
  private final BackgroundReclaim background;
  private final PageOut pageOut;
  private final Map<AppId, Lease<Protect>> protections = new LinkedHashMap<>();
  private volatile BackEndChoice choice;
  private @Nullable ModuleControl module;
  private Protector protector;
  private @Nullable Lease<SetReclaimMode> modeLease;

  /** Whether the kernel is yet to be told of {@link #modeLease}. */
  private boolean modeIsStale;

  private ReclaimMode modeInForce = RECLAIM_MODE_STANDARD;
  private boolean moduleHoldsMode;

  /** Whether the protector has been relieved of {@link #protections}, by the valve. */
  private boolean unlocked;

  private long pollAtMs = Long.MIN_VALUE;
  private long fastUntilMs = Long.MIN_VALUE;
  private int slicesWhileShort;

  /** Chooses the back end, and clears away whatever an earlier run left. */
  ReclaimLoop(ReclaimExecutor.Builder setup, Tally<ReclaimCounter> tally) throws IOException {
    paths = setup.paths;
    memory = setup.memory;
    clockMs = setup.clockMs;
    this.tally = tally;
    int pageBytes = setup.calls.pageSizeBytes();
    swappiness = new Swappiness(paths, setup.stateDir, setup.calls, tally);
    swappiness.recover();
    choice = BackEndChoice.probe(paths, setup.forced);

    long ramBytes = readRamBytes(paths.proc().resolve("meminfo"));
    fileFloorBytes = Math.min(ramBytes / 20, MAX_FILE_FLOOR_BYTES);
    GatedFiles files = new GatedFiles(setup.calls, setup.gate);
    locks =
        new LockProtector(files, pageBytes, Math.min(setup.maxLockedBytes, ramBytes / 4), tally);
    valve = new SafetyValve(fileFloorBytes, tally);
    background = new BackgroundReclaim(paths, setup.calls, tally);
    pageOut = new PageOut(paths, setup.processes, pageBytes, tally);
    protector = locks;
    if (choice.backEnd() == BackEnd.MODULE) {
      module = new ModuleControl(paths, setup.calls);
      module.setMode(RECLAIM_MODE_STANDARD, 1);
      module.releaseAll();
      protector = new ModuleProtector(module, files, pageBytes, tally);
    }
    if (module == null || !ModuleStatus.read(paths).offersModes()) {
      swappiness.prepare();
    }
  }

  BackEndChoice choice() {
    return choice;
  }

  /** Returns when the next step is due, or {@link Long#MAX_VALUE} if nothing is leased. */
  long step(Requests requests) throws IOException {
    long nowMs = clockMs.getAsLong();
    List<AppId> changed = accept(requests, nowMs);
    try {
      applyMode(nowMs);
      for (AppId app : changed) {
        protector.release(app);
        if (protections.containsKey(app) && !unlocked) {
          protector.protect(protections.get(app));
        }
      }
      if (nowMs >= pollAtMs) {
        poll(nowMs);
      }
      long dueMs = protector.step(clockMs.getAsLong());
      if (modeLease == null && protections.isEmpty()) {
        valve.pause();
        return NEVER;
      }
      for (Lease<Protect> lease : protections.values()) {
        dueMs = Math.min(dueMs, lease.untilMs());
      }
      return Math.min(Math.min(dueMs, pollAtMs), modeLease == null ? NEVER : modeLease.untilMs());
    } catch (UnloadedException e) {
      fallBackToStock();
      return nowMs;
    }
  }

  /** The steps that undo everything. Each is to be tried even if an earlier one fails. */
  List<Closeable> undoSteps() {
    return List.of(
        this::restoreSwappiness,
        () -> unlessUnloaded(this::leaveModuleMode),
        () -> unlessUnloaded(protector::releaseAll));
  }

  /** Undoes the one change that would outlive this process. Any thread may call it. */
  void restoreSwappiness() throws IOException {
    swappiness.close();
  }

  /** Updates the leases, and returns the apps whose protection is no longer what it was. */
  private List<AppId> accept(Requests requests, long nowMs) {
    if (requests.ranking != null) {
      pageOut.rank(requests.ranking);
    }
    if (requests.needAction()) {
      pollAtMs = nowMs;
    }
    if (requests.mode != null) {
      modeLease = requests.mode;
      modeIsStale = true;
    }
    if (modeLease != null) {
      boolean asksNothing = leasedMode() == RECLAIM_MODE_STANDARD && freeTargetBytes() <= 0;
      if (asksNothing || modeLease.untilMs() <= nowMs) {
        tally.add(ReclaimCounter.EXPIRED_LEASES, asksNothing ? 0 : 1);
        modeLease = null;
        modeIsStale = true;
      }
    }
    List<AppId> changed = new ArrayList<>(requests.protections.keySet());
    for (Map.Entry<AppId, Optional<Lease<Protect>>> entry : requests.protections.entrySet()) {
      protections.remove(entry.getKey());
      entry.getValue().ifPresent(lease -> protections.put(entry.getKey(), lease));
    }
    for (Lease<Protect> lease : new ArrayList<>(protections.values())) {
      if (lease.untilMs() <= nowMs) {
        tally.count(ReclaimCounter.EXPIRED_LEASES);
        protections.remove(lease.request().getApp());
        changed.add(lease.request().getApp());
      }
    }
    return changed;
  }

  private void applyMode(long nowMs) throws IOException {
    if (!modeIsStale) {
      return;
    }
    ReclaimMode mode = leasedMode();
    if (module != null
        && modeLease != null
        && mode != RECLAIM_MODE_STANDARD
        && module.setMode(mode, modeLease.untilMs() - nowMs)) {
      moduleHoldsMode = true;
      swappiness.restore();
    } else {
      leaveModuleMode();
      boolean withheld = mode == RECLAIM_MODE_EFFICIENCY_FIRST && valve.isOpen();
      if (mode == RECLAIM_MODE_STANDARD || withheld || !swappiness.impose(mode)) {
        swappiness.restore();
        mode = RECLAIM_MODE_STANDARD;
      } else if (module != null) {
        tally.note("the module refused a mode, so swappiness stood in");
      }
    }
    modeIsStale = false;
    if (mode != modeInForce) {
      modeInForce = mode;
      tally.count(ReclaimCounter.MODE_CHANGES);
      pageOut.restart();
    }
  }

  private void leaveModuleMode() throws IOException {
    if (module != null && moduleHoldsMode) {
      module.setMode(RECLAIM_MODE_STANDARD, 1);
    }
    moduleHoldsMode = false;
  }

  private void poll(long nowMs) throws IOException {
    if (module != null) {
      module.checkLoaded();
    }
    ReclaimMode mode = leasedMode();
    boolean locking = module == null && !protections.isEmpty();
    boolean guarded = locking || (mode == RECLAIM_MODE_EFFICIENCY_FIRST && !moduleHoldsMode);
    boolean pagingOut = mode == RECLAIM_MODE_REBALANCING && !moduleHoldsMode;
    boolean targeted = freeTargetBytes() > 0 && (pagingOut || background.isOffered());
    if (!guarded) {
      valve.pause();
    }
    if (!guarded && !targeted) {
      pollAtMs = nowMs + SLOW_POLL_MS;
      return;
    }
    Optional<MemorySample> sample = sample();
    if (guarded) {
      guard(nowMs, sample);
    }
    if (targeted && sample.isPresent() && makeRoom(nowMs, sample.get(), pagingOut)) {
      pollAtMs = nowMs;
    } else if (mode != RECLAIM_MODE_STANDARD || nowMs < fastUntilMs) {
      pollAtMs = clockMs.getAsLong() + FAST_POLL_MS;
    } else {
      pollAtMs = clockMs.getAsLong() + (locking ? LockProtector.POLL_MS : SLOW_POLL_MS);
    }
  }

  private Optional<MemorySample> sample() {
    try {
      MemorySample sample = memory.sample();
      if (!sample.hasFreeBytes() || !sample.hasFileBytes()) {
        throw new IOException("the kernel does not report free and file pages");
      }
      tally.count(ReclaimCounter.POLLS);
      return Optional.of(sample);
    } catch (IOException e) {
      tally.count(ReclaimCounter.FAILED_POLLS);
      tally.note("memory could not be sampled: " + e.getMessage());
      return Optional.empty();
    }
  }

  private void guard(long nowMs, Optional<MemorySample> sample) throws IOException {
    boolean wasOpen = valve.isOpen();
    sample.ifPresentOrElse(seen -> valve.update(nowMs, seen), () -> valve.trip(nowMs));
    modeIsStale |= valve.isOpen() != wasOpen;
    applyMode(nowMs);
    if (module == null && valve.isOpen() != unlocked) {
      unlocked = valve.isOpen();
      locks.releaseAll();
      if (!unlocked) {
        protections.values().forEach(locks::protect);
      }
    }
  }

  /** Frees one batch if the target calls for it, and returns whether to look again at once. */
  private boolean makeRoom(long nowMs, MemorySample sample, boolean pagingOut) {
    long shortBytes = freeTargetBytes() - sample.getFreeBytes();
    if (shortBytes <= 0) {
      slicesWhileShort = 0;
      return false;
    }
    fastUntilMs = nowMs + RECENTLY_SHORT_MS;
    boolean canSwap = sample.getSwapFreeBytes() >= PageOut.MAX_SLICE_BYTES;
    boolean advised =
        pagingOut
            && canSwap
            && pageOut.pageOut(Math.max(shortBytes, BackgroundReclaim.MIN_BATCH_BYTES));
    if (advised && ++slicesWhileShort % SLICES_PER_BATCH != 0) {
      return true;
    }
    // Unlike global reclaim, a cgroup's does not spare the last file pages.
    boolean filesOnly = leasedMode() == RECLAIM_MODE_EFFICIENCY_FIRST || !canSwap;
    long availableBytes = filesOnly ? sample.getFileBytes() - fileFloorBytes : shortBytes;
    boolean reclaimed =
        availableBytes >= Math.min(shortBytes, BackgroundReclaim.MIN_BATCH_BYTES)
            && background.reclaim(Math.min(shortBytes, availableBytes), clockMs);
    return reclaimed || advised;
  }

  private void fallBackToStock() {
    choice = BackEndChoice.stock(paths, "the module was unloaded");
    tally.note("the module was unloaded, so the stock back end took over");
    module = null;
    moduleHoldsMode = false;
    modeIsStale = true;
    pollAtMs = Long.MIN_VALUE;
    protector = locks;
    protections.values().forEach(locks::protect);
  }

  private ReclaimMode leasedMode() {
    return modeLease == null || modeLease.request().getMode() == RECLAIM_MODE_UNSPECIFIED
        ? RECLAIM_MODE_STANDARD
        : modeLease.request().getMode();
  }

  private long freeTargetBytes() {
    return modeLease == null ? 0 : modeLease.request().getFreeTargetBytes();
  }

  private static void unlessUnloaded(Closeable undo) throws IOException {
    try {
      undo.close();
    } catch (UnloadedException ignored) {
      // Unloading undid it.
    }
  }

  private static long readRamBytes(Path meminfo) throws IOException {
    String total = TextFiles.readKeys(meminfo).get("MemTotal:");
    String kib = total == null ? null : total.replace("kB", "").trim();
    return TextFiles.number(kib, "MemTotal in " + meminfo) << 10;
  }
}
