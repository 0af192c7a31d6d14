package dev.appflow.engine;

import static dev.appflow.engine.Phone.id;
import static dev.appflow.engine.Phone.profile;
import static dev.appflow.engine.RandomEvents.CONFIG;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.appflow.proto.AppBackgrounded;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Decisions;
import dev.appflow.proto.Event;
import dev.appflow.proto.EventLog;
import dev.appflow.proto.LaunchStarted;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class PseudonymsTest {
  private static final byte[] KEY = new byte[16];

  private final EventJournal journal = new EventJournal(60_000);

  @Property(seed = "5", tries = 8, shrinking = ShrinkingMode.OFF)
  void aHashedLogHasNoNameAndTheSameDecisions(@ForAll long seed) {
    journal.follow(PolicyEngine.create(CONFIG), "boot");
    RandomEvents.of(seed, 1000).forEach(journal::onEvent);
    byte[] key = new byte[32];
    new SplittableRandom(seed).nextBytes(key);

    EventLog hashed = Pseudonyms.apply(journal.export(), key);

    String names = "com\\.example|side\\d|file\\d";
    assertThat(journal.export().toByteString().toString(ISO_8859_1)).containsPattern(names);
    assertThat(hashed.toByteString().toString(ISO_8859_1)).doesNotContainPattern(names);
    assertReproduced(hashed);
    assertThat(hashed.getSegmentsList())
        .isNotEqualTo(Pseudonyms.apply(journal.export(), KEY).getSegmentsList());
  }

  @Test
  void tiesBetweenEqualAppsFallAsBefore() {
    journal.follow(PolicyEngine.create(CONFIG), "boot");
    for (char name = 'h'; name >= 'a'; name--) {
      journal.onEvent(
          Event.newBuilder().setLaunchProfile(profile(id("app." + name), 20, 0, 0)).build());
    }
    Decisions preloads =
        journal.onEvent(Event.newBuilder().setMemorySample(new Phone().memory).build());

    assertThat(preloads.getDecisionsList()).filteredOn(Decision::hasPreload).hasSize(3);
    assertReproduced(Pseudonyms.apply(journal.export(), KEY));
  }

  @Test
  void eventsThatANameMadeInvalidStayInvalid() {
    PolicyEngine engine = PolicyEngine.create(CONFIG);
    journal.follow(engine, "boot");
    for (String name : List.of("", "x".repeat(1024), "x".repeat(1025))) {
      journal.onEvent(
          Event.newBuilder().setLaunchStarted(LaunchStarted.newBuilder().setApp(id(name))).build());
    }

    assertThat(engine.counters().getInvalidEvents()).isEqualTo(2);
    assertReproduced(Pseudonyms.apply(journal.export(), KEY));
  }

  @Test
  void notesKeepOnlyLeadingClausesOfPlainWords() {
    assertThat(hashedNote("kill of pid 1234 refused: no longer cached"))
        .isEqualTo("kill of pid 1234 refused: no longer cached");
    assertThat(hashedNote("state not saved: tax return 2025.pdf: read only"))
        .isEqualTo("state not saved: [removed]");
    assertThat(hashedNote("preload failed: java.io.IOException: my diary"))
        .isEqualTo("preload failed: java.io.IOException: [removed]");
    assertThat(hashedNote("com.example.Crash: oops")).isEqualTo("[removed]");
    assertThat(hashedNote("kill refused, dating is on screen"))
        .isEqualTo("kill refused, [removed]");
  }

  @Test
  void aShortKeyIsRefused() {
    assertThatThrownBy(() -> Pseudonyms.apply(journal.export(), new byte[4]))
        .hasMessageContaining("give 16 or more");
  }

  private String hashedNote(String text) {
    journal.clear();
    journal.follow(PolicyEngine.create(CONFIG), "boot");
    journal.note(0, text);
    journal.onEvent(
        Event.newBuilder()
            .setAppBackgrounded(AppBackgrounded.newBuilder().setApp(id("dating")))
            .build());
    return Pseudonyms.apply(journal.export(), KEY).getSegments(0).getEntries(0).getNote().getText();
  }

  private static void assertReproduced(EventLog log) {
    LogReplay.Result result = LogReplay.run(log, step -> {});
    assertThat(result.decisions()).isPositive();
    assertThat(result.firstDifference()).isEmpty();
  }
}
