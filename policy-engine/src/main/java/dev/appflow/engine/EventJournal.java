package dev.appflow.engine;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.EventLog;
import dev.appflow.proto.LogEntry;
import dev.appflow.proto.LogNote;
import dev.appflow.proto.LogSegment;
import dev.appflow.proto.ReasonCode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Passes events to an engine and keeps the latest, so that {@link LogReplay} can make the same
 * decisions elsewhere. Not thread-safe; an exported log is immutable.
 *
 * <p>The journal is a queue of at most 8 segments, each a checkpoint and the entries after it. A
 * segment ends once it holds an eighth of the bound, and the oldest is dropped whole. Checkpoints
 * do not count towards the bound, and share their profiles with the engine.
 */
public final class EventJournal {
  /** The least bound that a journal takes. */
  public static final int MIN_BYTES = 4096;

  private static final int MAX_SEGMENTS = 8;
  private static final int MAX_TEXT_CHARS = 300;

  private record Open(JournalSegment segment, Fingerprints fingerprints) {}

  private final int maxBytes;
  private final Function<PolicyEngine, Checkpoint> checkpoints;
  private final Deque<JournalSegment> segments = new ArrayDeque<>();
  private int keptBytes;
  private @Nullable PolicyEngine engine;
  private String why = "";

  /** Null before the first engine, and while recording fails. */
  private @Nullable Open open;

  /**
   * Creates a journal that follows no engine yet.
   *
   * @param maxBytes the most that the events and notes kept may take, serialized. An event above
   *     half of it is left out, and a checkpoint after it takes its place.
   * @throws IllegalArgumentException if that is less than {@link #MIN_BYTES}
   */
  public EventJournal(int maxBytes) {
    this(maxBytes, PolicyEngine::checkpoint);
  }

  EventJournal(int maxBytes, Function<PolicyEngine, Checkpoint> checkpoints) {
    checkArgument(maxBytes >= MIN_BYTES, "maxBytes is %s; give %s or more", maxBytes, MIN_BYTES);
    this.maxBytes = maxBytes;
    this.checkpoints = checkpoints;
  }

  /**
   * Starts a segment from this engine's checkpoint. From now on, give it events only through {@link
   * #onEvent}. Earlier segments stay, within the bounds.
   *
   * @param why plain words without names, such as "flags changed, shadow mode"
   */
  public void follow(PolicyEngine engine, String why) {
    this.engine = engine;
    this.why = shortened(why);
    startSegment(this.why, false);
  }

  /**
   * Returns the engine's decisions, and records the event. A fault in recording leaves a gap in the
   * log, and does not reach the caller.
   *
   * @throws IllegalStateException if no engine is followed
   */
  public Decisions onEvent(Event event) {
    PolicyEngine followed = engine;
    if (followed == null) {
      throw new IllegalStateException("the journal has no engine; call follow first");
    }
    Open recording = open;
    // Whatever is thrown from here on, the segment must not go on without this event.
    open = null;
    Decisions decisions = followed.onEvent(event);
    if (recording == null) {
      startSegment(why + ", after a fault in recording", false);
      return decisions;
    }
    try {
      record(followed, recording, event, decisions);
    } catch (RuntimeException | LinkageError fault) {
      open = null;
    }
    return decisions;
  }

  /**
   * Records what the adapter did or suffered, up to 300 characters. Before the first {@link
   * #follow} there is no segment to hold it, and it is dropped.
   *
   * @param text plain words without names. {@link Pseudonyms} keeps only such clauses.
   */
  public void note(long timeMs, String text) {
    if (open != null) {
      LogNote.Builder note = LogNote.newBuilder().setTimeMs(timeMs).setText(shortened(text));
      append(open.segment(), JournalSegment.framed(LogEntry.newBuilder().setNote(note).build()));
      endSegmentIfFull();
    }
  }

  /** Drops every segment, and the engine with all that it knows, until the next {@link #follow}. */
  public void clear() {
    segments.clear();
    keptBytes = 0;
    engine = null;
    open = null;
  }

  /** Returns the log as it is now. */
  public EventLog export() {
    EventLog.Builder log =
        EventLog.newBuilder()
            .setSignature(EventLogFormat.SIGNATURE)
            .setFormatVersion(EventLogFormat.VERSION)
            .setComplete(true);
    segments.forEach(segment -> log.addSegments(segment.export(log.getSegmentsCount() == 0)));
    return log.build();
  }

  private void record(PolicyEngine followed, Open recording, Event event, Decisions decisions) {
    LogEntry.Builder entry =
        LogEntry.newBuilder()
            .setEvent(event)
            .addAllFingerprints(recording.fingerprints().of(event, decisions, followed::profile))
            .addAllPredictorAnswers(followed.predictorAnswers());
    if (decisions.hasWakeAfterMs()) {
      entry.setWakeAfterMs(decisions.getWakeAfterMs());
    }
    for (Decision decision : decisions.getDecisionsList()) {
      if (decision.getReason().getCode() == ReasonCode.REASON_CODE_ENGINE_FAULT) {
        entry.setFault(shortened(decision.getReason().getDetail()));
      }
    }
    LogSegment framed = JournalSegment.framed(entry.build());
    if (framed.getSerializedSize() > maxBytes / 2) {
      startSegment(why + ", an event of " + event.getSerializedSize() + " bytes left out", false);
      return;
    }
    append(recording.segment(), framed);
    open = recording;
    if (entry.hasFault()) {
      // What a fault leaves behind depends on where it struck, which a replay may not repeat.
      startSegment(why + ", after a fault of the engine", false);
    } else {
      endSegmentIfFull();
    }
  }

  private void append(JournalSegment segment, LogSegment framed) {
    while (keptBytes > maxBytes - framed.getSerializedSize()) {
      dropOldest();
    }
    segment.add(framed);
    keptBytes += framed.getSerializedSize();
  }

  private void endSegmentIfFull() {
    if (segments.getLast().entryBytes() >= maxBytes / MAX_SEGMENTS) {
      startSegment(why, true);
    }
  }

  private void startSegment(String reason, boolean continues) {
    open = null;
    if (engine == null) {
      return;
    }
    Open started;
    try {
      Checkpoint start = checkpoints.apply(engine);
      started = new Open(new JournalSegment(start, reason, continues), new Fingerprints(start));
    } catch (RuntimeException | LinkageError fault) {
      return; // The next event tries again, and its segment tells of the gap.
    }
    // A burst of new engines must not push out the segments that have something to show.
    if (!segments.isEmpty() && segments.getLast().entryBytes() == 0) {
      segments.removeLast();
    }
    if (segments.size() == MAX_SEGMENTS) {
      dropOldest();
    }
    segments.add(started.segment());
    open = started;
  }

  private void dropOldest() {
    keptBytes -= segments.removeFirst().entryBytes();
  }

  private static String shortened(String text) {
    return Ascii.truncate(text, MAX_TEXT_CHARS, "...");
  }
}
