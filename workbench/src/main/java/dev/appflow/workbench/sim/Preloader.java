package dev.appflow.workbench.sim;

import dev.appflow.proto.Preload;
import dev.appflow.proto.PreloadOutcome;
import dev.appflow.proto.PreloadPhase;
import dev.appflow.proto.Protect;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Carries out preloads, touches and protection. It issues one read at a time, when storage is idle,
 * so the app's own reads wait for at most one chunk.
 */
final class Preloader {
  private static final class Job {
    final InstalledApp app;
    final List<Chunk> chunks;
    final long blockBytes;
    final boolean duringLaunch;
    int next;

    Job(InstalledApp app, List<Chunk> chunks, long blockBytes, boolean duringLaunch) {
      this.app = app;
      this.chunks = chunks;
      this.blockBytes = blockBytes;
      this.duringLaunch = duringLaunch;
    }
  }

  private record Guard(List<Chunk> chunks, long untilUs) {}

  private final Clock clock;
  private final Memory memory;
  private final Storage storage;
  private final Stalls stalls;
  private final Reclaimer reclaimer;
  private final Metrics metrics;
  private final Clock.Timer reader;
  private final Clock.Timer leaseExpiry;
  private final Deque<Job> jobs = new ArrayDeque<>();
  private final Map<InstalledApp, Job> warm = new LinkedHashMap<>();
  private final Map<InstalledApp, Guard> guards = new LinkedHashMap<>();
  private final List<Chunk> streamed = new ArrayList<>();
  private long stalledUntilUs;

  Preloader(
      Clock clock,
      Memory memory,
      Storage storage,
      Stalls stalls,
      Reclaimer reclaimer,
      Metrics metrics) {
    this.clock = clock;
    this.memory = memory;
    this.storage = storage;
    this.stalls = stalls;
    this.reclaimer = reclaimer;
    this.metrics = metrics;
    reader = clock.newTimer(this::readNext);
    leaseExpiry = clock.newTimer(this::expireLeases);
  }

  void preload(InstalledApp app, Preload preload) {
    boolean duringLaunch = preload.getPhase() == PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH;
    Job job = new Job(app, app.resolve(preload.getRanges()), preload.getBlockBytes(), duringLaunch);
    if (duringLaunch) {
      jobs.addFirst(job);
    } else {
      release(app, preload.getPhase());
      warm.put(app, job);
      jobs.addLast(job);
    }
    reader.set(stalledUntilUs);
  }

  void touch(InstalledApp app) {
    Job job = warm.get(app);
    if (job != null && job.next == job.chunks.size()) {
      job.next = 0;
      jobs.addLast(job);
      reader.set(stalledUntilUs);
    }
  }

  void cancel(InstalledApp app) {
    jobs.removeIf(job -> job.app == app && job.duringLaunch);
  }

  void protect(InstalledApp app, Protect protect) {
    release(app, PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH);
    Guard guard =
        new Guard(app.resolve(protect.getRanges()), clock.nowUs() + protect.getLeaseMs() * 1000);
    guard.chunks().forEach(chunk -> chunk.guarded = true);
    guards.put(app, guard);
    leaseExpiry.setNoLaterThan(guard.untilUs());
  }

  void release(InstalledApp app, PreloadPhase phase) {
    if (phase == PreloadPhase.PRELOAD_PHASE_BEFORE_LAUNCH) {
      Job job = warm.remove(app);
      if (job != null) {
        jobs.remove(job);
      }
      return;
    }
    Guard guard = guards.remove(app);
    if (guard != null) {
      guard.chunks().forEach(memory.cache::unguard);
    }
  }

  /** Returns what was streamed since the last call, and how much of it the app used. */
  Optional<PreloadOutcome> takeOutcome(InstalledApp app) {
    long loadedBytes = 0;
    long usedBytes = 0;
    for (Chunk chunk : streamed) {
      loadedBytes += chunk.bytes;
      usedBytes += chunk.streamed ? 0 : chunk.bytes;
    }
    streamed.clear();
    return loadedBytes == 0
        ? Optional.empty()
        : Optional.of(
            PreloadOutcome.newBuilder()
                .setApp(app.id)
                .setLoadedBytes(loadedBytes)
                .setUsedBytes(usedBytes)
                .build());
  }

  private void readNext() {
    for (Job job = jobs.peekFirst(); job != null; job = jobs.peekFirst()) {
      while (job.next < job.chunks.size()) {
        Chunk chunk = job.chunks.get(job.next);
        if (!chunk.cached()) {
          tryRead(job, chunk);
          return;
        }
        // A stream is readahead, which is no use of a page; a touch is.
        job.next = job.duringLaunch ? job.next + 1 : memory.cache.useStretch(job.chunks, job.next);
      }
      jobs.removeFirst();
    }
  }

  private void tryRead(Job job, Chunk chunk) {
    if (storage.idleAtUs() > clock.nowUs()) {
      reader.set(storage.idleAtUs());
    } else if (reclaimer.fits(chunk.bytes)) {
      memory.cache(chunk);
      reclaimer.wakeIfShort();
      metrics.add(Count.PRELOADED_BYTES, chunk.bytes);
      if (job.duringLaunch) {
        chunk.streamed = true;
        streamed.add(chunk);
      } else {
        memory.cache.use(chunk);
      }
      job.next++;
      long readyUs = storage.read(chunk, job.blockBytes);
      // The kernel counts anyone's wait for a page that was active, a preloader's too.
      if (chunk.wasActive) {
        stalls.add(readyUs - clock.nowUs());
      }
      reader.set(readyUs);
    } else {
      long us = reclaimer.reclaimDirectly();
      if (us == Reclaimer.NO_PROGRESS) {
        job.next = job.chunks.size(); // Readahead gives up rather than wait for a kill.
      }
      stalledUntilUs = clock.nowUs() + Math.max(0, us);
      reader.set(stalledUntilUs);
    }
  }

  private void expireLeases() {
    for (Map.Entry<InstalledApp, Guard> guard : List.copyOf(guards.entrySet())) {
      if (guard.getValue().untilUs() <= clock.nowUs()) {
        release(guard.getKey(), PreloadPhase.PRELOAD_PHASE_DURING_LAUNCH);
      } else {
        leaseExpiry.setNoLaterThan(guard.getValue().untilUs());
      }
    }
  }
}
