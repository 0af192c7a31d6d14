package dev.appflow.engine;

import static dev.appflow.engine.Engines.FICKLE;
import static dev.appflow.engine.Engines.NOTHING_LEARNED;
import static dev.appflow.engine.Phone.id;
import static dev.appflow.engine.Phone.profile;
import static dev.appflow.engine.RandomEvents.CONFIG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.proto.AppId;
import dev.appflow.proto.Checkpoint;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.EventLog;
import dev.appflow.proto.Figure;
import dev.appflow.proto.FileRange;
import dev.appflow.proto.Kill;
import dev.appflow.proto.KillTier;
import dev.appflow.proto.LogSegment;
import dev.appflow.proto.Preload;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.RangeList;
import dev.appflow.proto.RankedApp;
import dev.appflow.proto.Reason;
import dev.appflow.proto.ReasonCode;
import dev.appflow.proto.Touch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class EventJournalTest {
  private static final int BOUND = 40_000;

  private final EventJournal journal = new EventJournal(BOUND);

  @Property(seed = "3", tries = 5, shrinking = ShrinkingMode.OFF)
  void theLatestEventsAreKeptWithinTheBoundAndReplayExactly(@ForAll long seed) throws IOException {
    journal.follow(PolicyEngine.create(CONFIG), "boot");
    List<Decisions> made = new ArrayList<>();
    for (Event event : RandomEvents.of(seed, 1500)) {
      made.add(journal.onEvent(event));
      if (made.size() % 50 == 0) {
        assertThat(entryBytes(journal.export())).isLessThanOrEqualTo(BOUND);
      }
    }
    EventLog log = EventLog.parseFrom(journal.export().toByteArray());

    List<Decisions> replayed = new ArrayList<>();
    LogReplay.Result result = LogReplay.run(log, step -> replayed.add(step.decisions()));

    assertThat(result.firstDifference()).isEmpty();
    assertThat(replayed).isEqualTo(made.subList(made.size() - replayed.size(), made.size()));
    assertThat(entryBytes(log)).isGreaterThan(BOUND * 3 / 4);
    assertThat(whys(log)).containsExactly("boot, earlier events dropped");
  }

  @Test
  void earlierEnginesStayAndThoseWithoutEventsTakeNoRoom() {
    journal.follow(PolicyEngine.create(CONFIG), "boot");
    RandomEvents.of(1, 10).forEach(journal::onEvent);
    journal.note(5, "kill refused");
    for (int i = 0; i < 20; i++) {
      journal.follow(PolicyEngine.create(Config.getDefaultInstance()), "flags changed");
    }
    RandomEvents.of(2, 10).forEach(journal::onEvent);

    EventLog log = journal.export();

    assertThat(whys(log)).containsExactly("boot", "flags changed");
    assertThat(log.getSegments(0).getEntries(10).getNote().getText()).isEqualTo("kill refused");
    assertThat(reproducedEvents(log)).isEqualTo(20);
  }

  @Test
  void aHugeEventIsReplacedByACheckpointAndTheEarlierOnesStay() {
    journal.follow(PolicyEngine.create(CONFIG), "boot");
    RandomEvents.of(1, 10).forEach(journal::onEvent);
    journal.onEvent(Event.newBuilder().setLaunchProfile(profile(id("game"), 5000, 0, 0)).build());
    RandomEvents.of(2, 10).forEach(journal::onEvent);

    EventLog log = journal.export();

    assertThat(entryBytes(log)).isLessThan(BOUND);
    assertThat(whys(log).get(1)).matches("boot, an event of \\d+ bytes left out");
    assertThat(reproducedEvents(log)).isEqualTo(20);
  }

  @Test
  void aFloodOfLongNotesStaysWithinTheLeastBound() {
    EventJournal small = new EventJournal(EventJournal.MIN_BYTES);
    small.follow(PolicyEngine.create(CONFIG), "boot");
    for (int i = 0; i < 50; i++) {
      small.note(i, "\u20ac".repeat(10_000));
    }

    assertThat(entryBytes(small.export())).isBetween(1, EventJournal.MIN_BYTES);
  }

  @Test
  void clearingLeavesNothingOfTheEngineUntilOneIsFollowed() {
    PolicyEngine engine = PolicyEngine.create(CONFIG);
    journal.follow(engine, "boot");
    List<Event> events = RandomEvents.of(1, 100);
    events.subList(0, 70).forEach(journal::onEvent);

    journal.clear();
    assertThat(journal.export().getSegmentsList()).isEmpty();
    journal.follow(engine, "again");
    events.subList(70, 100).forEach(journal::onEvent);

    assertThat(reproducedEvents(journal.export())).isEqualTo(30);
  }

  @Test
  void aReplayNeedsNoPredictor() {
    journal.follow(PolicyEngine.create(CONFIG, NOTHING_LEARNED, FICKLE), "boot");
    RandomEvents.of(1, 1000).forEach(journal::onEvent);

    assertThat(reproducedEvents(Pseudonyms.apply(journal.export(), new byte[16])))
        .isGreaterThan(100);
  }

  @Test
  void aFaultThatOnlyTheDeviceMeetsIsNamedAndSpoilsNothingAfterIt() {
    List<Event> events = RandomEvents.of(1, 100);
    journal.follow(
        new PolicyEngine(CONFIG, NOTHING_LEARNED, null, Engines.faultWhen(events.get(49)::equals)),
        "boot");
    events.forEach(journal::onEvent);

    List<LogReplay.Step> steps = new ArrayList<>();
    LogReplay.Step first =
        LogReplay.run(journal.export(), steps::add).firstDifference().orElseThrow();

    assertThat(first.number()).isEqualTo(50);
    assertThat(first.recorded().getFault()).contains("injected");
    assertThat(steps).hasSize(100).filteredOn(step -> !step.reproduced()).containsExactly(first);
  }

  @Test
  void aFaultInRecordingLeavesAGapAndTheDecisionsStillCome() {
    AtomicBoolean broken = new AtomicBoolean(true);
    EventJournal fragile =
        new EventJournal(
            BOUND,
            engine -> {
              if (broken.get()) {
                throw new IllegalStateException("injected");
              }
              return engine.checkpoint();
            });
    PolicyEngine twin = PolicyEngine.create(CONFIG);
    fragile.follow(PolicyEngine.create(CONFIG), "boot");
    List<Event> events = RandomEvents.of(1, 40);
    for (int i = 0; i < events.size(); i++) {
      broken.set(i < 19);
      assertThat(fragile.onEvent(events.get(i))).isEqualTo(twin.onEvent(events.get(i)));
    }

    assertThat(whys(fragile.export())).containsExactly("boot, after a fault in recording");
    assertThat(reproducedEvents(fragile.export())).isEqualTo(20);
  }

  @Test
  void twoAppsThatDifferOnlyInNameAreToldApart() {
    Phone phone = new Phone();
    phone.run(id("a"), 900, 100);
    phone.run(id("b"), 900, 100);
    phone.snapshot();
    Checkpoint start = phone.engine.checkpoint();

    assertThat(fingerprint(start, "a")).isNotEqualTo(fingerprint(start, "b"));
  }

  private static List<Long> fingerprint(Checkpoint start, String app) {
    Decisions touch =
        Decisions.newBuilder()
            .addDecisions(Decision.newBuilder().setTouch(Touch.newBuilder().addApps(id(app))))
            .build();
    return new Fingerprints(start)
        .of(Event.getDefaultInstance(), touch, unused -> Optional.empty());
  }

  /** It runs on full and on lite protobuf, between which a log travels. */
  @Test
  void fingerprintsAreTheSameOnEveryRuntime() {
    AppId app = id("mail");
    ProcessInfo process =
        ProcessInfo.newBuilder()
            .setApp(app)
            .setPid(7)
            .setProcessName("mail:sync")
            .setOomScoreAdj(-1)
            .setHasActivities(false)
            .build();
    RankedApp ranked =
        RankedApp.newBuilder()
            .setApp(app)
            .addProcesses(process)
            .setTier(KillTier.KILL_TIER_IDLE)
            .setReturnProbability(0.1)
            .build();
    Reason reason =
        Reason.newBuilder()
            .setCode(ReasonCode.REASON_CODE_THRASHING)
            .addFigures(Figure.newBuilder().setName("free_bytes").setValue(-5))
            .setApp(app)
            .build();
    RangeList ranges =
        RangeList.newBuilder()
            .addRanges(FileRange.newBuilder().setPath("file1").setLengthBytes(4096))
            .setTotalBytes(4096)
            .build();
    Decisions decisions =
        Decisions.newBuilder()
            .addDecisions(
                Decision.newBuilder()
                    .setReason(reason)
                    .setKill(Kill.newBuilder().setVictim(ranked).setRunnerUp(ranked)))
            .addDecisions(
                Decision.newBuilder()
                    .setReason(reason)
                    .setPreload(
                        Preload.newBuilder().setApp(app).setRanges(ranges).setBlockBytes(1)))
            .build();

    assertThat(
            new Fingerprints(Checkpoint.getDefaultInstance())
                .of(
                    Event.getDefaultInstance(),
                    decisions,
                    unused -> Optional.of(profile(app, 2, 0, 0))))
        .containsExactly(-8985700717968932802L, 3613121411190679409L);
  }

  @Test
  void misuseIsRefused() {
    assertThatThrownBy(() -> new EventJournal(100)).hasMessageContaining("give 4096 or more");
    assertThatThrownBy(() -> journal.onEvent(Event.getDefaultInstance()))
        .hasMessageContaining("call follow first");
    EventLog later = journal.export().toBuilder().setFormatVersion(2).build();
    assertThatThrownBy(() -> LogReplay.run(later, step -> {}))
        .hasMessageContaining("format_version is 2");
  }

  private static long reproducedEvents(EventLog log) {
    LogReplay.Result result = LogReplay.run(log, step -> {});
    assertThat(result.firstDifference()).isEmpty();
    return result.events();
  }

  private static List<String> whys(EventLog log) {
    return log.getSegmentsList().stream()
        .filter(LogSegment::hasCheckpoint)
        .map(LogSegment::getWhy)
        .toList();
  }

  private static int entryBytes(EventLog log) {
    return log.getSegmentsList().stream()
        .mapToInt(s -> s.toBuilder().clearCheckpoint().clearWhy().build().getSerializedSize())
        .sum();
  }
}
