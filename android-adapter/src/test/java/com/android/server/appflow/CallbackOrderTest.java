package com.android.server.appflow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import android.app.ApplicationExitInfo;
import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import dev.appflow.proto.Decision;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plays {@code morning.callbacks} to the real service, each line on the thread that it names. */
class CallbackOrderTest extends PhoneFixture {
  private final Map<String, ExecutorService> threads =
      Map.of(
          "wm", Executors.newSingleThreadExecutor(),
          "ui", Executors.newSingleThreadExecutor(),
          "am", Executors.newSingleThreadExecutor());

  @BeforeEach
  void boot() {
    phone.users.add(10);
    List.of("notes", "game", "mail", "10/mail", "links", "maps", "chat", "camera")
        .forEach(apps::uid);
    phone.boot();
  }

  @AfterEach
  void endThreads() {
    threads.values().forEach(ExecutorService::shutdown);
  }

  @Test
  void theEngineHearsWhatHappenedAndLmkdGetsItsOrder() throws IOException {
    int heard = 0;
    for (String line : script()) {
      if (line.startsWith("=")) {
        List<String> story = PulledLog.from(phone).story();
        assertThat(story.subList(heard, story.size()))
            .isEqualTo(
                Splitter.on(',').trimResults().omitEmptyStrings().splitToList(line.substring(1)));
        heard = story.size();
      } else {
        play(line).join();
      }
    }

    // By age alone notes would go first. But the clock was never opened, the game frees the most,
    // and maps is the app that the user came from.
    assertThat(apps.killOrder()).containsExactly("clock", "game", "10/mail", "notes", "maps");
    assertThat(PulledLog.from(phone).decisions(Decision::hasKill)).isEmpty();
    assertThat(phone.counter("faults") + phone.counter("invalid_events")).isZero();
  }

  /** Between two waits, the callbacks are shuffled and their threads race each other. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void inAnyOrderNothingFaultsAndTheCachedAreRanked(long seed) throws IOException {
    Random random = new Random(seed);
    List<String> callbacks = new ArrayList<>();
    for (String line : script()) {
      if (line.startsWith("am wait")) {
        Collections.shuffle(callbacks, random);
        callbacks.stream().map(this::play).toList().forEach(CompletableFuture::join);
        callbacks.clear();
      }
      if (line.startsWith("am")) {
        play(line).join();
      } else if (!line.startsWith("=")) {
        callbacks.add(line);
      }
    }

    List<Decision> rankings = PulledLog.from(phone).decisions(Decision::hasKillRanking);
    assertThat(phone.am.lmkd.killOrder())
        .hasSize(5)
        .isEqualTo(
            rankings.get(rankings.size() - 1).getKillRanking().getAppsList().stream()
                .map(app -> app.getProcesses(0).getPid())
                .toList());
    assertThat(phone.counter("faults") + phone.counter("invalid_events")).isZero();
  }

  private static List<String> script() throws IOException {
    return Resources.readLines(CallbackOrderTest.class.getResource("morning.callbacks"), UTF_8)
        .stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .toList();
  }

  private CompletableFuture<Void> play(String line) {
    List<String> words = Splitter.on(' ').splitToList(line);
    return CompletableFuture.runAsync(
        () -> run(words.get(1), words.subList(2, words.size())), threads.get(words.get(0)));
  }

  private void run(String verb, List<String> with) {
    String first = with.get(0);
    switch (verb) {
      case "intent" -> apps.intent(Long.parseLong(first), with.get(1));
      case "launched" ->
          apps.launched(Long.parseLong(first), with.get(1), with.get(2).equals("cold") ? 1 : 3);
      case "finished" -> apps.finished(Long.parseLong(first), with.get(1));
      case "failed" -> phone.launchObserver.onIntentFailed(Long.parseLong(first));
      case "cancelled" -> phone.launchObserver.onActivityLaunchCancelled(Long.parseLong(first));
      case "front" -> apps.front(first, true);
      case "back" -> apps.front(first, false);
      case "died" -> apps.died(first);
      case "task" -> apps.raiseTask(first);
      case "fork" -> apps.fork(first, Long.parseLong(with.get(1)));
      case "top" -> phone.am.bringToFront(apps.pid(first));
      case "exit" ->
          apps.exit(
              first,
              with.get(1).equals("crash")
                  ? ApplicationExitInfo.REASON_CRASH
                  : ApplicationExitInfo.REASON_LOW_MEMORY);
      case "wait" -> phone.advance(Long.parseLong(first));
      default -> throw new IllegalArgumentException(verb);
    }
  }
}
