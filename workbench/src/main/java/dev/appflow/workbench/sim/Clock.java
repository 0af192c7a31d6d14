package dev.appflow.workbench.sim;

import java.util.Arrays;

/** Simulated time. The foreground app moves it on, and everything else runs as its turn comes. */
final class Clock {
  static final long NEVER = Long.MAX_VALUE;

  /** A one-shot alarm. Setting it again replaces the time. */
  final class Timer {
    private final int slot;

    private Timer(int slot) {
      this.slot = slot;
    }

    void set(long atUs) {
      dueUs[slot] = atUs;
      earliestUs = Math.min(earliestUs, atUs);
    }

    /** Sets it, unless it would go off sooner as it is. */
    void setNoLaterThan(long atUs) {
      set(Math.min(dueUs[slot], atUs));
    }
  }

  /** By slot, in both. Of timers that are due together, the first made goes off first. */
  private Runnable[] tasks = {};

  private long[] dueUs = {};
  private Runnable afterStep = () -> {};
  private long nowUs;
  private long sleptUs;

  /** No timer is due before this, which spares most calls the search. */
  private long earliestUs = NEVER;

  Timer newTimer(Runnable task) {
    int slot = tasks.length;
    tasks = Arrays.copyOf(tasks, slot + 1);
    dueUs = Arrays.copyOf(dueUs, slot + 1);
    tasks[slot] = task;
    dueUs[slot] = NEVER;
    return new Timer(slot);
  }

  void afterEveryStep(Runnable check) {
    afterStep = check;
  }

  long nowUs() {
    return nowUs;
  }

  long awakeUs() {
    return nowUs - sleptUs;
  }

  void pass(long us) {
    runUntil(nowUs + us);
  }

  void runUntil(long atUs) {
    while (earliestUs <= atUs) {
      int next = 0;
      long nextUs = NEVER;
      for (int slot = 0; slot < dueUs.length; slot++) {
        if (dueUs[slot] < nextUs) {
          next = slot;
          nextUs = dueUs[slot];
        }
      }
      earliestUs = nextUs;
      if (nextUs <= atUs) {
        nowUs = Math.max(nowUs, nextUs);
        dueUs[next] = NEVER;
        tasks[next].run();
        afterStep.run();
      }
    }
    nowUs = Math.max(nowUs, atUs);
    afterStep.run();
  }

  /** Suspends the device: time passes, and timers that fall due go off late, on waking. */
  void sleepUntil(long atUs) {
    if (atUs > nowUs) {
      sleptUs += atUs - nowUs;
      nowUs = atUs;
      runUntil(atUs);
    }
  }
}
