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

  /** By then a page-out is over, even to flash. */
  private static final long PAGE_OUT_MS = 10_000;

  private static final long NOT_RETRIED = -1;

  /** As the last snapshot showed it. */
  private ProcessInfo process;

  /** Never, while it is busy in the background. */
  long startsAtMs;

  /** Set once it has returned. */
  long stopsAtMs = NEVER;

  /** Between the intent and the first frame. */
  boolean launching;

  /** What would be in swap if all advice had worked. Shared and locked pages never go. */
  private long askedBytes;

  private long askedAtMs;
  private long retriedFromBytes = NOT_RETRIED;

  Stay(ProcessInfo process, long startsAtMs) {
    this.process = process;
    this.startsAtMs = startsAtMs;
  }

  ProcessInfo process() {
    return process;
  }

  /**
   * Takes a snapshot's word. If it shows far less in swap than was asked for long ago, the page-out
   * was cut short or undone, and is due again; unless the last retry ended just there.
   */
  void update(long nowMs, ProcessInfo latest) {
    process = latest;
    long swapBytes = latest.getSwapBytes();
    // The previous app runs on, and would fetch the same pages back for ever.
    if (!OomScores.isCached(latest) || nowMs - askedAtMs < PAGE_OUT_MS) {
      return;
    }
    if (askedBytes - swapBytes <= leastBytes()) {
      retriedFromBytes = NOT_RETRIED;
    } else if (retriedFromBytes == NOT_RETRIED
        || Math.abs(swapBytes - retriedFromBytes) > leastBytes()) {
      retriedFromBytes = swapBytes;
      askedBytes = swapBytes;
      askedAtMs = nowMs;
    }
  }

  /** A chance of return drifts with every launch; a smaller difference than this is not chased. */
  long leastBytes() {
    return footprintBytes() / 16;
  }

  boolean hasReturned() {
    return stopsAtMs != NEVER;
  }

  /** Returns whether an adapter may hold anything for it. */
  boolean isGuided() {
    return askedBytes > 0 || retriedFromBytes != NOT_RETRIED || process.hasHotBytes();
  }

  long footprintBytes() {
    return ProcessTable.footprintBytes(process);
  }

  /** A snapshot may be older than the last page-out. */
  long swappedBytes() {
    return Math.max(askedBytes, process.getSwapBytes());
  }

  Decision pageOut(long nowMs, SwapAdvice advice, long bytes, Reason.Builder reason) {
    askedAtMs = nowMs;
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
        .setAskedAtMs(askedAtMs)
        .setRetriedFromBytes(retriedFromBytes)
        .setLaunching(launching)
        .build();
  }

  static Stay restore(SwapCheckpoint.Stay saved) {
    Stay stay = new Stay(saved.getProcess(), saved.getStartsAtMs());
    stay.stopsAtMs = saved.getStopsAtMs();
    stay.askedBytes = saved.getAskedBytes();
    stay.askedAtMs = saved.getAskedAtMs();
    stay.retriedFromBytes = saved.getRetriedFromBytes();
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
