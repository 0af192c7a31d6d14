package dev.appflow.reclaim;

import static dev.appflow.api.internal.Reasons.because;
import static dev.appflow.api.internal.Reasons.figure;
import static dev.appflow.proto.ReasonCode.REASON_CODE_KEEP_HOT;
import static dev.appflow.proto.ReasonCode.REASON_CODE_MEMORY_SHORT;
import static dev.appflow.proto.ReasonCode.REASON_CODE_ROOM_FOR_NEXT_LAUNCH;
import static dev.appflow.proto.ReasonCode.REASON_CODE_SETTLED_IN_BACKGROUND;
import static dev.appflow.proto.ReasonCode.REASON_CODE_SWAP_SLOWER_THAN_COLD_LAUNCH;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_PAGE_OUT_ALL;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_PAGE_OUT_COLD;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_REFRESH;

import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import dev.appflow.api.internal.OomScores;
import dev.appflow.api.internal.ProcessTable;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.SwapAdvice;
import dev.appflow.proto.SwapConfig;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * One look at the processes that have settled in the background. Each step takes the least likely
 * to return first, and all share a second's worth of page-outs.
 *
 * <ol>
 *   <li>Cold memory goes in proportion to the chance that the app does not return.
 *   <li>While there is no room for a launch, the rest of it goes.
 *   <li>While the file reserve is short, hot ranges beyond {@code max_hot_bytes} go; or their app
 *       does, if it would come back more slowly than it starts cold.
 * </ol>
 */
final class SwapRound {
  /** A process, with the numbers that it is judged by. */
  private final class Candidate {
    final Stay stay;
    final ProcessInfo process;
    final double chance;
    final long assumedBytes;
    final long hotBytes;

    /** What can be faulted in during a cold launch's time. Nobody waits for a side process. */
    final long affordableBytes;

    boolean keptHot;

    Candidate(Stay stay) {
      this.stay = stay;
      process = stay.process();
      chance = outlook.returnProbability(process.getApp());
      assumedBytes = stay.footprintBytes() * config.getAssumedHotPercent() / 100;
      hotBytes =
          process.hasHotBytes()
              ? Math.min(process.getHotBytes(), stay.footprintBytes())
              : assumedBytes;
      OptionalInt coldMs = outlook.coldLaunchMs(process.getApp());
      affordableBytes =
          coldMs.isPresent() && ProcessTable.isMain(process)
              ? swapInBytesPerSecond / 1000 * coldMs.getAsInt()
              : Long.MAX_VALUE;
    }

    boolean slowerThanCold() {
      return hotBytes > affordableBytes;
    }

    /**
     * Returns how much can go without the return becoming slower than a cold launch. Hot ranges are
     * learned only from what was out, so more may lie among the rest.
     */
    long coldBytes() {
      long knownBytes = process.hasHotBytes() ? hotBytes : 0;
      long missedBytes = assumedBytes - knownBytes;
      double share = missedBytes > affordableBytes ? (double) affordableBytes / missedBytes : 1;
      return (long) ((stay.footprintBytes() - knownBytes) * share);
    }

    Reason.Builder reason(ReasonCode code) {
      Reason.Builder reason =
          because(
              code,
              figure("return_percent", Math.round(100 * chance)),
              figure("footprint_bytes", stay.footprintBytes()),
              figure("spare_bytes", spareBytes));
      return process.hasHotBytes() ? reason.addFigures(figure("hot_bytes", hotBytes)) : reason;
    }
  }

  private final SwapConfig config;
  private final long swapInBytesPerSecond;
  private final long headroomBytes;
  private final long nowMs;
  private final MemoryState memory;
  private final Outlook outlook;
  private final FlashBudget flash;

  /** Least likely to return first. */
  private final List<Candidate> candidates = new ArrayList<>();

  private final List<Decision> decisions = new ArrayList<>();
  private long paceBytes;
  private long slotBytes;
  private long flashBytes;

  /** Room beyond the file reserve, once this round's advice has been carried out. */
  private long spareBytes;

  private boolean unfinished;
  private boolean heldBack;

  SwapRound(
      Config config,
      long nowMs,
      MemoryState memory,
      Outlook outlook,
      FlashBudget flash,
      List<Stay> settled) {
    this.config = config.getSwap();
    this.nowMs = nowMs;
    this.memory = memory;
    this.outlook = outlook;
    this.flash = flash;
    swapInBytesPerSecond = config.getPlatform().getSwapInBytesPerSecond();
    headroomBytes = config.getReclaim().getEnabled() ? config.getReclaim().getHeadroomBytes() : 0;
    MemorySample sample = memory.sample();
    paceBytes = this.config.getMaxBytesPerSecond();
    slotBytes =
        sample.getSwapFreeBytes()
            - sample.getSwapTotalBytes() * this.config.getMinFreePercent() / 100;
    flashBytes = flash.allowedBytes(nowMs);
    spareBytes = memory.roomBytes() - memory.fileReserveBytes();

    for (Stay stay : settled) {
      // The previous app is often back soon, so it stays whole unless its launch pages are known.
      if (OomScores.isCached(stay.process()) || stay.process().hasHotBytes()) {
        candidates.add(new Candidate(stay));
      }
    }
    candidates.sort(Comparator.comparingDouble(candidate -> candidate.chance));
    List<Candidate> byClaim = new ArrayList<>(Lists.reverse(candidates));
    // Only known ranges can really be kept.
    byClaim.sort(Comparator.comparing(candidate -> !candidate.process.hasHotBytes()));
    long leftBytes = this.config.getMaxHotBytes();
    for (Candidate candidate : byClaim) {
      candidate.keptHot = candidate.hotBytes <= leftBytes;
      leftBytes -= candidate.keptHot ? candidate.hotBytes : 0;
    }
  }

  /** Takes the three steps. Returns why an app should die instead, if one should; it is named. */
  Optional<Reason> pageOut() {
    for (Candidate c : candidates) {
      long bytes = (long) ((1 - c.chance) * c.coldBytes());
      swapUpTo(c, bytes, SWAP_ADVICE_PAGE_OUT_COLD, REASON_CODE_SETTLED_IN_BACKGROUND);
    }
    for (Candidate c : candidates) {
      if (spareBytes < config.getRoomBytes()) {
        swapUpTo(c, c.coldBytes(), SWAP_ADVICE_PAGE_OUT_COLD, REASON_CODE_ROOM_FOR_NEXT_LAUNCH);
      }
    }
    for (Candidate c : candidates) {
      // Without swap to spare there is no page-out that a kill could stand in for.
      if (spareBytes >= 0 || unfinished || slotBytes <= 0 || flashBytes <= 0) {
        break;
      } else if (c.keptHot) {
        continue;
      }
      AppId app = c.process.getApp();
      if (!c.slowerThanCold()) {
        swapUpTo(c, c.stay.footprintBytes(), SWAP_ADVICE_PAGE_OUT_ALL, REASON_CODE_MEMORY_SHORT);
      } else if (config.getKillInstead() && outlook.mayBeKilled(app)) {
        unfinished = true;
        return Optional.of(
            c.reason(REASON_CODE_SWAP_SLOWER_THAN_COLD_LAUNCH)
                .setApp(app)
                .addFigures(figure("swap_in_ms", c.hotBytes * 1000 / swapInBytesPerSecond))
                .addFigures(figure("cold_launch_ms", outlook.coldLaunchMs(app).orElse(0)))
                .build());
      } else {
        heldBack = true;
      }
    }
    return Optional.empty();
  }

  /** Brings back kept hot ranges, likeliest first, into room that reclaim will not take back. */
  void refresh() {
    long roomBytes = memory.stalling() ? 0 : spareBytes - headroomBytes;
    for (Candidate c : Lists.reverse(candidates)) {
      long mayNeedBytes = Math.min(c.hotBytes, c.stay.swappedBytes());
      if (c.keptHot && c.process.hasHotBytes() && mayNeedBytes > 0 && mayNeedBytes <= roomBytes) {
        roomBytes -= mayNeedBytes;
        decisions.add(c.stay.advise(SWAP_ADVICE_REFRESH, c.reason(REASON_CODE_KEEP_HOT)));
      }
    }
  }

  List<Decision> decisions() {
    return decisions;
  }

  /** Returns whether another round, a second later, would go on from this one. */
  boolean isUnfinished() {
    return unfinished;
  }

  /** Returns whether time alone may bring more work: a refresh, or swap or budget coming free. */
  boolean mayHaveMore() {
    return heldBack || candidates.stream().anyMatch(c -> c.keptHot && c.process.hasHotBytes());
  }

  private void swapUpTo(Candidate c, long goalBytes, SwapAdvice advice, ReasonCode why) {
    long wantedBytes = goalBytes - c.stay.swappedBytes();
    long leastBytes = Math.min(c.stay.leastBytes(), config.getMaxBytesPerSecond());
    if (wantedBytes <= leastBytes || unfinished) {
      return;
    }
    long bytes = Longs.min(wantedBytes, paceBytes, slotBytes, flashBytes);
    heldBack |= bytes < wantedBytes && memory.sample().getSwapTotalBytes() > 0;
    unfinished = paceBytes < Longs.min(wantedBytes, slotBytes, flashBytes);
    if (flashBytes < Longs.min(wantedBytes, paceBytes, slotBytes)) {
      flash.ranOut().ifPresent(decisions::add);
    }
    if (bytes >= Math.max(1, leastBytes)) {
      decisions.add(c.stay.pageOut(nowMs, advice, bytes, c.reason(why)));
      flash.pagedOut(bytes);
      paceBytes -= bytes;
      slotBytes -= bytes;
      flashBytes -= bytes;
      spareBytes += (long) (bytes * (1 - memory.swapRamShare()));
    }
  }
}
