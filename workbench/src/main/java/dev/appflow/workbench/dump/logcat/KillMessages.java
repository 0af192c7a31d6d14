package dev.appflow.workbench.dump.logcat;

import com.google.common.collect.ImmutableList;
import dev.appflow.workbench.dump.logcat.Event.Origin;
import dev.appflow.workbench.dump.logcat.MemorySample.Gauge;
import org.jspecify.annotations.Nullable;

/** Reads what lmkd and the kernel say of their kills. */
final class KillMessages {
  /** By lmkd's kill_reasons, in the words of its own messages. */
  private static final ImmutableList<String> REASONS =
      ImmutableList.of(
          "min watermark is breached even after kill",
          "device is not responding",
          "device is low on swap and thrashing",
          "watermark is breached and swap is low",
          "watermark is breached and thrashing",
          "device is in direct reclaim and thrashing",
          "watermark is breached and swap utilization is high",
          "filecache is low after thrashing",
          "watermark is breached",
          "device is stuck in direct reclaim");

  // Positions in killinfo, whose sizes are in KiB.
  private static final int PID = 0;
  private static final int UID = 1;
  private static final int ADJ = 2;
  private static final int RSS = 4;
  private static final int REASON = 5;
  private static final int MEM_FREE = 6;
  private static final int CACHED = 7;
  private static final int SWAP_FREE = 13;
  private static final int TASK_SWAP = 29;

  /** The kernel's message has three more lines that matter, and other lines may come between. */
  private static final int MAX_LINES_OF_DETAIL = 12;

  private final Recorder recorder;
  private final int[] fields = new int[TASK_SWAP + 1];
  private @Nullable Event open;
  private Origin openOrigin = Origin.MESSAGE;
  private int openAdj;
  private int linesLeft;

  KillMessages(Recorder recorder) {
    this.recorder = recorder;
  }

  /** Whether the next line may go on with the last kill's message. */
  boolean awaitsDetail() {
    return linesLeft > 0;
  }

  void endMessage() {
    linesLeft = 0;
  }

  /** Reads a message of the tag lowmemorykiller or lmkd. */
  void read(Cursor in) {
    if (in.take("Kill '") || in.take("Reclaim '")) {
      readKill(Origin.MESSAGE, in);
    } else if (in.take("Killing '")) {
      readKilling(in.sees("), uid ") ? Origin.MESSAGE : Origin.KERNEL_BUFFER, in);
    } else if (awaitsDetail()) {
      readDetail(in);
    }
  }

  /** Reads a line of the kernel's, before whose message vendors put the CPU and the task. */
  void readKernel(Origin origin, Cursor in) {
    if (in.seek("Killing '")) {
      readKilling(origin, in);
    } else if (in.seek("lowmemorykiller: Kill '")) {
      readKill(origin, in);
    } else if (in.seek("Killed process ") && in.sees("anon-rss:")) {
      readOomKill(origin, in);
    } else if (awaitsDetail()) {
      readDetail(in);
    }
  }

  /** Reads what may be a later line of the last kill's message. */
  void readDetail(Cursor in) {
    Event kill = open;
    linesLeft--;
    if (kill == null) {
      return;
    }
    int rssKib = kibAfter("to free ", in);
    if (rssKib != Event.UNKNOWN && kill.value() == Event.UNKNOWN) {
      kill.value(rssKib).adj(openAdj);
    }
    int cacheKib = kibAfter("cache ", in);
    int limitKib = kibAfter("below limit ", in);
    if (cacheKib != Event.UNKNOWN && limitKib != Event.UNKNOWN && recorder.accepts(in)) {
      // Some kernels also kill on vmpressure, and then print the same words.
      kill.detail("file cache " + (cacheKib < limitKib ? "below" : "above") + " its minfree limit");
      recorder.addMemory(Gauge.FILE_CACHE, openOrigin, cacheKib * 1024L);
    } else if (rssKib != Event.UNKNOWN && in.seek("because system is under ")) {
      String level = in.name();
      kill.detail(in.take(" memory pressure") ? level + " memory pressure" : "");
    }
    int freeKib = kibAfter("Free memory is ", in);
    if (freeKib != Event.UNKNOWN && recorder.accepts(in)) {
      recorder.addMemory(Gauge.FREE_ABOVE_RESERVE, openOrigin, freeKib * 1024L);
      endMessage();
    }
  }

  /** Reads lmkd's entry in the event buffer, which has no name but has the state of memory. */
  void readKillInfo(Cursor in) {
    in.expect('[');
    int count = 0;
    for (boolean more = true; more && count < fields.length; more = in.take(',')) {
      fields[count++] = in.take('-') ? -in.count() : in.count();
    }
    in.require(count > SWAP_FREE && fields[UID] >= 0 && Math.abs(fields[ADJ]) <= 1001);
    in.require(fields[PID] > 0 && fields[RSS] >= 0 && in.seek("]"));
    if (!recorder.accepts(in)) {
      return;
    }
    int reason = fields[REASON];
    Event kill =
        recorder.add(EventType.LMKD_KILL, Origin.EVENT_LOG).pid(fields[PID]).adj(fields[ADJ]);
    kill.user(Recorder.userOf(fields[UID])).value(fields[RSS]);
    kill.extra(count > TASK_SWAP && fields[TASK_SWAP] >= 0 ? fields[TASK_SWAP] : Event.UNKNOWN);
    if (reason >= 0) {
      kill.detail(reason < REASONS.size() ? REASONS.get(reason) : "reason code " + reason);
    }
    recorder.addMemory(Gauge.FREE, Origin.EVENT_LOG, fields[MEM_FREE] * 1024L);
    recorder.addMemory(Gauge.FILE_CACHE, Origin.EVENT_LOG, fields[CACHED] * 1024L);
    recorder.addMemory(Gauge.SWAP_FREE, Origin.EVENT_LOG, fields[SWAP_FREE] * 1024L);
  }

  /**
   * {@code NAME' (PID), uid 10012, oom_score_adj 900 to free 1kB rss, 2kB swap; reason: WHY}. Older
   * releases say {@code oom_adj}, and have no swap or no reason.
   */
  private void readKill(Origin origin, Cursor in) {
    endMessage();
    String process = in.upTo('\'');
    in.require(in.take(" ("));
    int pid = in.count();
    int user = in.seek("uid ") ? Recorder.userOf(in.count()) : Event.UNKNOWN;
    in.require(in.seek("adj "));
    int adj = in.signed();
    int rssKib = kibAfter("to free ", in);
    in.require(rssKib != Event.UNKNOWN);
    if (recorder.accepts(in)) {
      Event kill = recorder.add(EventType.LMKD_KILL, origin).user(user).pid(pid).name(process);
      kill.adj(adj).value(rssKib).extra(readSwapKib(in));
      kill.detail(in.seek("reason: ") ? withoutFigures(in.rest()) : "");
    }
  }

  /** {@code NAME' (PID), adj 900,} from the kernel, or with a uid from lmkd up to Android 9. */
  private void readKilling(Origin origin, Cursor in) {
    endMessage();
    String process = in.upTo('\'');
    in.require(in.take(" ("));
    int thread = in.count();
    int pid = in.take(") (tgid ") ? in.count() : thread;
    boolean byLmkd = in.seek("), uid ");
    int user = byLmkd ? Recorder.userOf(in.count()) : Event.UNKNOWN;
    // MediaTek's kernels give the old, coarse adj first.
    in.require(in.seek(", score_adj ") || in.seek("adj "));
    openAdj = in.signed();
    if (recorder.accepts(in)) {
      open =
          recorder
              .add(byLmkd ? EventType.LMKD_KILL : EventType.KERNEL_KILL, origin)
              .user(user)
              .pid(pid);
      // A number at the end of a line may be cut off, until the next line shows that it was not.
      open.name(pid == thread ? process : "").adj(in.isAtEnd() ? Event.UNKNOWN : openAdj);
      openOrigin = origin;
      linesLeft = MAX_LINES_OF_DETAIL;
      readDetail(in);
    }
  }

  /** {@code PID (NAME) total-vm:9kB, anon-rss:1kB, file-rss:2kB} */
  private void readOomKill(Origin origin, Cursor in) {
    int pid = in.count();
    in.require(in.take(" ("));
    String process = in.upTo(')');
    int anonKib = kibAfter("anon-rss:", in);
    int fileKib = kibAfter("file-rss:", in);
    in.require(anonKib != Event.UNKNOWN && fileKib != Event.UNKNOWN && anonKib + fileKib >= 0);
    if (recorder.accepts(in)) {
      Event kill = recorder.add(EventType.OOM_KILL, origin).pid(pid).name(process);
      kill.detail("out of memory").value(anonKib + fileKib);
    }
  }

  /** Other sizes may come between the RSS and the swap. */
  private static int readSwapKib(Cursor in) {
    for (int start = in.position(); in.seek(", "); in.retryFrom(start)) {
      start = in.position();
      int kib = in.count();
      if (in.isSound() && in.take("kB swap")) {
        return kib;
      }
    }
    return Event.UNKNOWN;
  }

  /** Reads a size that may be absent, so it does not spoil the cursor. */
  private static int kibAfter(String words, Cursor in) {
    boolean wasSound = in.isSound();
    int start = in.position();
    if (in.seek(words)) {
      int kib = in.count();
      if (in.isSound() && in.take("kB")) {
        return kib;
      }
    }
    in.retryFrom(start);
    in.require(wasSound);
    return Event.UNKNOWN;
  }

  /** The figures in a reason's brackets differ with every kill. */
  private static String withoutFigures(String reason) {
    int open = reason.indexOf(" (");
    if (open < 0) {
      return reason;
    }
    StringBuilder words = new StringBuilder();
    int from = 0;
    for (; open >= 0; open = reason.indexOf(" (", from)) {
      words.append(reason, from, open);
      int close = reason.indexOf(')', open);
      from = close < 0 ? reason.length() : close + 1;
    }
    return words.append(reason, from, reason.length()).toString();
  }
}
