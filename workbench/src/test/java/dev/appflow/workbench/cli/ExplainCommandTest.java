package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.Run.appflow;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.appflow.api.AppIds;
import dev.appflow.engine.EventJournal;
import dev.appflow.engine.PolicyEngine;
import dev.appflow.engine.Pseudonyms;
import dev.appflow.proto.Decision;
import dev.appflow.proto.Event;
import dev.appflow.proto.EventLog;
import dev.appflow.proto.LaunchStarted;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExplainCommandTest {
  private static final String PULL = "adb exec-out cmd appflow log > appflow.log";
  private static EventLog log;
  private static long decisions;
  private static String victim;

  @TempDir Path folder;

  @BeforeAll
  static void recordASimulatedDevice() {
    EventJournal journal = new EventJournal(4 << 20);
    journal.follow(PolicyEngine.create(SimulatedEvents.CONFIG), "boot, shadow mode");
    for (Event event : SimulatedEvents.of(50)) {
      for (Decision decision : journal.onEvent(event).getDecisionsList()) {
        decisions++;
        if (decision.hasKill()) {
          victim = decision.getKill().getVictim().getApp().getPackageName();
        }
      }
    }
    journal.note(3_723_004, "kill of pid 1234 refused: no longer cached");
    log = journal.export();
  }

  @Test
  void showsTheDecisionsThatMatterAndSaysThatAllWereReproduced() throws IOException {
    Run run = explain(log.toByteArray());

    assertThat(run.status()).isZero();
    assertThat(run.out())
        .startsWith("== checkpoint: boot, shadow mode")
        .contains("cold launch of u0/", "kill u0/" + victim, "short_bytes=", "(place 1 of ")
        .contains("1:02:03.004  note: kill of pid 1234 refused")
        .doesNotContain("touch the pages", "keep headroom", "left the screen");
    assertThat(lastLine(run))
        .startsWith(String.format(Locale.ROOT, "All %,d decisions were reproduced", decisions));
  }

  @Test
  void allShowsEveryEventAndDecision() throws IOException {
    JsonObject json = explain(log.toByteArray(), "--all", "--format", "json").json();

    List<JsonObject> events = events(json);
    assertThat(json.get("reproduced").getAsBoolean()).isTrue();
    assertThat(events).hasSize(json.get("events").getAsInt());
    assertThat(events.stream().mapToLong(e -> e.getAsJsonArray("decisions").size()).sum())
        .isEqualTo(decisions);
  }

  @Test
  void appShowsOnlyWhatConcernsIt() throws IOException {
    List<JsonObject> events =
        events(explain(log.toByteArray(), "--app", victim, "--format", "json").json());
    Run unknown = explain(log.toByteArray(), "--app", "com.absent");

    assertThat(events)
        .allMatch(e -> e.toString().contains(victim))
        .anyMatch(e -> e.toString().contains("kill u0/" + victim));
    assertThat(unknown.status()).isEqualTo(2);
    assertThat(unknown.err()).contains("'com.absent' is not in");
  }

  @Test
  void aHashedAndGzippedLogIsReproducedToo() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(packed)) {
      Pseudonyms.apply(log, new byte[16]).writeTo(gzip);
    }

    Run run = explain(packed.toByteArray());

    assertThat(run.out())
        .contains("Names in this log are hashed", "kill u0/app")
        .doesNotContain(victim);
    assertThat(lastLine(run)).isEqualTo(lastLine(explain(log.toByteArray())));
  }

  @Test
  void aLogThatThisEngineDecidesOtherwiseNamesTheFirstDifference() throws IOException {
    EventLog.Builder other = log.toBuilder();
    other
        .getSegmentsBuilder(0)
        .getCheckpointBuilder()
        .getConfigBuilder()
        .getPreloadBuilder()
        .setEnabled(false);

    Run run = explain(other.build().toByteArray());
    Run json = explain(other.build().toByteArray(), "--format", "json");

    assertThat(List.of(run.status(), json.status())).containsOnly(1);
    assertThat(run.out()).contains("[NOT REPRODUCED]");
    assertThat(lastLine(run)).contains("Not reproduced, first at", "cold launch of", "decision 1");
    assertThat(json.json().getAsJsonObject("first_difference").get("text").getAsString())
        .contains("decision 1");
  }

  @Test
  void namesStayText() throws IOException {
    EventJournal journal = new EventJournal(10_000);
    journal.follow(PolicyEngine.create(SimulatedEvents.CONFIG), "boot\u001b[2J");
    journal.note(0, "a\nAll decisions");
    journal.onEvent(
        Event.newBuilder()
            .setLaunchStarted(LaunchStarted.newBuilder().setApp(AppIds.of(0, "%s\u001b]0;x")))
            .build());

    assertThat(explain(journal.export().toByteArray()).out())
        .contains("u0/%s\\u001b]0;x")
        .doesNotContain("\u001b", "\nAll decisions");
  }

  @Test
  void aSpoiledLogIsRefusedWithItsCauseAndTheRightCommand() throws IOException {
    byte[] bytes = log.toByteArray();
    String asLatin = new String(bytes, ISO_8859_1);
    String asText = new String(bytes, UTF_8).replace("\n", "\r\n");

    assertRefused(new byte[0], "is empty", PULL);
    for (int length : new int[] {5, 22, 24, bytes.length / 2, bytes.length - 3, bytes.length - 1}) {
      assertRefused(Arrays.copyOf(bytes, length), "is cut short", PULL);
    }
    assertRefused(asLatin.replace("\n", "\r\n").getBytes(ISO_8859_1), "'adb shell'", PULL);
    assertRefused(("\ufeff" + asText).getBytes(UTF_16LE), "PowerShell", PULL);
    assertRefused(asText.getBytes(UTF_8), "PowerShell", PULL);
    assertRefused(("* daemon started\n" + asLatin).getBytes(ISO_8859_1), "other output", PULL);
  }

  @Test
  void anotherKindOfFileIsRefused() throws IOException {
    String error = "cmd: Can't find service: appflow\n";

    assertRefused(error.getBytes(UTF_8), "is text", error.strip(), PULL);
    assertRefused(("\ufeff" + error).getBytes(UTF_16LE), "is text", error.strip(), PULL);
    assertRefused("%PDF-1.7".getBytes(UTF_8), "a PDF document, not an event log", PULL);
    assertRefused(log.getSegments(0).getCheckpoint().toByteArray(), "is not an event log", PULL);
  }

  @Test
  void aLaterFormatIsRefused() throws IOException {
    EventLog.Builder laterCheckpoint = log.toBuilder();
    laterCheckpoint.getSegmentsBuilder(0).getCheckpointBuilder().setFormatVersion(2);

    assertRefused(
        Arrays.copyOf(log.toBuilder().setFormatVersion(2).build().toByteArray(), 100),
        "format version 2",
        "release that the device runs");
    assertRefused(
        laterCheckpoint.build().toByteArray(),
        "format_version is 2",
        "release that the device runs");
  }

  private void assertRefused(byte[] bytes, String... words) throws IOException {
    Run run = explain(bytes);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).contains(words);
  }

  private Run explain(byte[] bytes, String... flags) throws IOException {
    String file = Files.write(folder.resolve("appflow.log"), bytes).toString();
    return appflow(
        Stream.concat(Stream.of("explain", file), Stream.of(flags)).toArray(String[]::new));
  }

  private static List<JsonObject> events(JsonObject json) {
    return json.getAsJsonArray("entries").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(entry -> entry.get("type").getAsString().equals("event"))
        .toList();
  }

  private static String lastLine(Run run) {
    return Iterables.getLast(run.out().lines().toList());
  }
}
