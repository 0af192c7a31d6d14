package dev.appflow.android;

import dev.appflow.api.internal.OomScores;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Where the service posts its ranking, and whether it guides swap, for the hooks. The public
 * methods are theirs: they run under the activity manager's locks, and neither wait, allocate nor
 * do I/O.
 */
public final class ScoreBoard {
  /** The process keeps the score that Android gave it. */
  public static final int STOCK = -1;

  /** A service that is this late with a snapshot, awake, is taken to be stuck. */
  static final long STALE_AFTER_MS = 10_000;

  private static final long NEVER = Long.MAX_VALUE;

  private final LongSupplier uptimeMs;
  private final Runnable wakeService;
  private final Health health;
  private final AtomicReference<@Nullable Throwable> fault = new AtomicReference<>();
  private volatile @Nullable ScoreTable table;
  private final AtomicBoolean news = new AtomicBoolean();
  private volatile long staleAtMs = NEVER;
  private volatile boolean guidesSwap;

  ScoreBoard(LongSupplier uptimeMs, Runnable wakeService, Health health) {
    this.uptimeMs = uptimeMs;
    this.wakeService = wakeService;
    this.health = health;
  }

  /** Returns whether a ranking is posted. If none is, every score is {@link #STOCK}. */
  public boolean isPosted() {
    return table != null;
  }

  /**
   * Returns whether the service pages out cached processes itself. That ends with the ranking,
   * which any thread withdraws at a fault, and the hook when the service is stuck.
   */
  public boolean guidesSwap() {
    return guidesSwap && isPosted();
  }

  /**
   * Returns the score of a cached process, or {@link #STOCK}.
   *
   * @param usedAtUptimeMs when it was started or last on top. A ranking from before then was about
   *     another process with its pid, or about one that was idle.
   */
  public int scoreOfCached(int pid, long usedAtUptimeMs) {
    ScoreTable posted = table;
    if (posted == null) {
      return STOCK;
    }
    int entry = posted.find(pid);
    if (entry < ScoreTable.UNRANKED || usedAtUptimeMs > posted.takenAtUptimeMs) {
      fellBehind();
      return STOCK;
    }
    return entry >= OomScores.CACHED_MIN ? entry : STOCK;
  }

  /** Takes note of a process outside the cached range, which may be news to the service. */
  public void sawUncached(int pid) {
    ScoreTable posted = table;
    if (posted != null && posted.find(pid) != ScoreTable.NOT_CACHED) {
      fellBehind();
    }
  }

  /** Withdraws the ranking, and leaves the fault for the service to deal with. */
  public void hookFailed(Throwable cause) {
    withdraw();
    fault.set(cause);
    wakeService.run();
  }

  void post(ScoreTable next) {
    table = next;
  }

  void setGuidesSwap(boolean guides) {
    guidesSwap = guides;
  }

  void withdraw() {
    table = null;
  }

  /** Returns true, once, if the hook has seen a change since {@link #catchUp}. */
  boolean takeNews() {
    return news.getAndSet(false);
  }

  /** Says that the snapshot for that change is due in this long. */
  void promise(long delayMs) {
    staleAtMs = uptimeMs.getAsLong() + delayMs + STALE_AFTER_MS;
  }

  /** Call it before taking a snapshot, so that no change falls between the two. */
  void catchUp() {
    news.set(false);
    staleAtMs = NEVER;
  }

  @Nullable Throwable takeFault() {
    return fault.getAndSet(null);
  }

  private void fellBehind() {
    long nowMs = uptimeMs.getAsLong();
    long deadlineMs = staleAtMs;
    if (deadlineMs == NEVER) {
      staleAtMs = nowMs + STALE_AFTER_MS;
      news.set(true);
      wakeService.run();
    } else if (nowMs > deadlineMs) {
      withdraw();
      health.count(Counter.STALE_RANKINGS);
    }
  }
}
