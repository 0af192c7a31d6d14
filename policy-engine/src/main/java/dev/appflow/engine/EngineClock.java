package dev.appflow.engine;

import dev.appflow.proto.ClockCheckpoint;

/** Makes one clock that never steps back from the times on events. */
final class EngineClock {
  /** Callbacks from several threads arrive a little out of order; more than this is a jump. */
  private static final long MAX_LATENESS_MS = 999;

  /** A year: after it every timer has run out, so a longer step would change nothing. */
  private static final long LONG_STEP_MS = 365L * 24 * 60 * 60 * 1000;

  private long nowMs;
  private long eventMs;
  private long skewMs;

  /** Takes the next event's time, and returns whether its clock has jumped back. */
  boolean advance(long timeMs) {
    boolean jumped = nowMs - (timeMs + skewMs) > MAX_LATENESS_MS;
    if (jumped) {
      skewMs = nowMs - timeMs;
    }
    // A leap forward uses up the skew, or a clock that flaps would run this one to overflow.
    skewMs = Math.min(skewMs, Math.max(0, nowMs + LONG_STEP_MS - timeMs));
    eventMs = timeMs + skewMs;
    nowMs = Math.max(nowMs, eventMs);
    return jumped;
  }

  long nowMs() {
    return nowMs;
  }

  /** When the last event happened: before now, if it came late. */
  long eventMs() {
    return eventMs;
  }

  ClockCheckpoint checkpoint() {
    return ClockCheckpoint.newBuilder()
        .setNowMs(nowMs)
        .setEventMs(eventMs)
        .setSkewMs(skewMs)
        .build();
  }

  void restore(ClockCheckpoint saved) {
    nowMs = saved.getNowMs();
    eventMs = saved.getEventMs();
    skewMs = saved.getSkewMs();
  }
}
