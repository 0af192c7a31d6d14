package dev.appflow.engine;

import static com.google.common.base.Preconditions.checkArgument;

import dev.appflow.kill.relaunch.RelaunchPredictor.Prediction;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.EventLog;
import dev.appflow.proto.LogEntry;
import dev.appflow.proto.LogNote;
import dev.appflow.proto.LogSegment;
import dev.appflow.proto.PredictorAnswer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes a log's decisions again, and checks each against the device's fingerprint of it.
 * Thread-safe.
 */
public final class LogReplay {
  /** Hears of everything in a log, in order. */
  public interface Listener {
    /** The engine is restored from a checkpoint. */
    default void segment(String why, Checkpoint start) {}

    default void note(LogNote note) {}

    void step(Step step);
  }

  /**
   * One event, replayed.
   *
   * @param number its position among the log's events, from 1
   * @param recorded the event, and what the device recorded of its answer
   * @param decisions the answer here
   * @param matching how many of the decisions, from the first on, equal the device's
   */
  public record Step(long number, LogEntry recorded, Decisions decisions, int matching) {
    /** Returns the event that the device recorded. */
    public Event event() {
      return recorded.getEvent();
    }

    /** Returns whether the device made just these decisions, and asked for the same wake-up. */
    public boolean reproduced() {
      return matching == decisions.getDecisionsCount()
          && matching == recorded.getFingerprintsCount()
          && decisions.hasWakeAfterMs() == recorded.hasWakeAfterMs()
          && decisions.getWakeAfterMs() == recorded.getWakeAfterMs();
    }
  }

  /**
   * What a replay found.
   *
   * @param decisions how many the device made
   * @param firstDifference the first event whose answer was not reproduced, if there is one
   */
  public record Result(long events, long decisions, Optional<Step> firstDifference) {}

  private final Listener listener;
  private final Deque<PredictorAnswer> answers = new ArrayDeque<>();
  private @Nullable PolicyEngine engine;
  private @Nullable Step firstDifference;
  private long events;
  private long decisions;

  private LogReplay(Listener listener) {
    this.listener = listener;
  }

  /**
   * Replays the whole log. It goes on after a difference, since each checkpoint starts afresh.
   *
   * @throws IllegalArgumentException if it is no whole log, is of a later format, or has an invalid
   *     checkpoint
   */
  public static Result run(EventLog log, Listener listener) {
    checkArgument(
        log.getSignature().equals(EventLogFormat.SIGNATURE),
        "signature is not that of an event log");
    checkArgument(
        log.getFormatVersion() >= 1 && log.getFormatVersion() <= EventLogFormat.VERSION,
        "format_version is %s; this release reads 1 to %s",
        log.getFormatVersion(),
        EventLogFormat.VERSION);
    checkArgument(log.getComplete(), "complete is not set, so the log was cut short");
    LogReplay replay = new LogReplay(listener);
    log.getSegmentsList().forEach(replay::play);
    return new Result(replay.events, replay.decisions, Optional.ofNullable(replay.firstDifference));
  }

  private void play(LogSegment segment) {
    if (segment.hasCheckpoint()) {
      Checkpoint start = segment.getCheckpoint();
      engine =
          start.getUsesPredictor()
              ? PolicyEngine.restore(start, unused -> nextAnswer())
              : PolicyEngine.restore(start);
      listener.segment(segment.getWhy(), start);
    }
    PolicyEngine playing = engine;
    if (playing == null) {
      throw new IllegalArgumentException("segments[0].checkpoint is not set");
    }
    Fingerprints fingerprints =
        new Fingerprints(segment.hasCheckpoint() ? segment.getCheckpoint() : playing.checkpoint());
    for (LogEntry entry : segment.getEntriesList()) {
      if (entry.hasNote()) {
        listener.note(entry.getNote());
      } else {
        listener.step(step(playing, fingerprints, entry));
      }
    }
  }

  private Step step(PolicyEngine playing, Fingerprints fingerprints, LogEntry entry) {
    answers.clear();
    answers.addAll(entry.getPredictorAnswersList());
    Decisions answer = playing.onEvent(entry.getEvent());
    List<Long> here = fingerprints.of(entry.getEvent(), answer, playing::profile);
    int matching = 0;
    while (matching < Math.min(here.size(), entry.getFingerprintsCount())
        && here.get(matching) == entry.getFingerprints(matching)) {
      matching++;
    }
    Step step = new Step(++events, entry, answer, matching);
    decisions += entry.getFingerprintsCount();
    if (firstDifference == null && !step.reproduced()) {
      firstDifference = step;
    }
    return step;
  }

  private Optional<Prediction> nextAnswer() {
    return Optional.ofNullable(answers.poll()).flatMap(Prediction::from);
  }
}
