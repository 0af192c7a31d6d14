package dev.appflow.reclaim;

import dev.appflow.api.internal.OomScores;
import dev.appflow.api.internal.ProcessTable;
import dev.appflow.proto.AdviseSwap;
import dev.appflow.proto.Decision;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.Reason;
import dev.appflow.proto.SwapAdvice;
import dev.appflow.proto.SwapCheckpoint;

/** One process's time in the background, until a little after its return. */
final class Stay {
  static final long NEVER = Long.MAX_VALUE;

  /** As the last snapshot showed it. */
  private ProcessInfo process;

  /** Never, while it is busy in the background. */
  long startsAtMs;

  /** Set once it has returned. */
  long stopsAtMs = NEVER;

  /** Between the intent and the first frame. */
  boolean launching;

  /**
   * What would be in swap if all advice had worked. Some pages never go, and are asked for once.
   */
  private long askedBytes;

  Stay(ProcessInfo process, long startsAtMs) {
    this.process = process;
    this.startsAtMs = startsAtMs;
  }

  ProcessInfo process() {
    return process;
  }

  void update(ProcessInfo latest) {
    // A cached process that faults pages back was thawed for a moment. The previous app runs on.
    if (OomScores.isCached(latest)) {
      long backBytes = Math.max(0, process.getSwapBytes() - latest.getSwapBytes());
      askedBytes = Math.max(0, askedBytes - backBytes);
    }
    process = latest;
  }

  boolean hasReturned() {
    return stopsAtMs != NEVER;
  }

  /** Returns whether an adapter may hold anything for it. */
  boolean isGuided() {
    return askedBytes > 0 || process.hasHotBytes();
  }

  long footprintBytes() {
    return ProcessTable.footprintBytes(process);
  }

  /** A snapshot may be older than the last page-out. */
  long swappedBytes() {
    return Math.max(askedBytes, process.getSwapBytes());
  }

  Decision pageOut(SwapAdvice advice, long bytes, Reason.Builder reason) {
    askedBytes = swappedBytes() + bytes;
    return decision(advice(advice).setBytes(bytes), reason);
  }

  Decision advise(SwapAdvice advice, Reason.Builder reason) {
    return decision(advice(advice), reason);
  }

  SwapCheckpoint.Stay checkpoint() {
    return SwapCheckpoint.Stay.newBuilder()
        .setProcess(process)
        .setStartsAtMs(startsAtMs)
        .setStopsAtMs(stopsAtMs)
        .setAskedBytes(askedBytes)
        .setLaunching(launching)
        .build();
  }

  static Stay restore(SwapCheckpoint.Stay saved) {
    Stay stay = new Stay(saved.getProcess(), saved.getStartsAtMs());
    stay.stopsAtMs = saved.getStopsAtMs();
    stay.askedBytes = saved.getAskedBytes();
    stay.launching = saved.getLaunching();
    return stay;
  }

  private AdviseSwap.Builder advice(SwapAdvice advice) {
    return AdviseSwap.newBuilder()
        .setApp(process.getApp())
        .setPid(process.getPid())
        .setAdvice(advice);
  }

  private static Decision decision(AdviseSwap.Builder advice, Reason.Builder reason) {
    return Decision.newBuilder().setReason(reason).setAdviseSwap(advice).build();
  }
}
