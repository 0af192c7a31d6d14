package dev.appflow.engine;

import static dev.appflow.engine.Phone.MIB;
import static dev.appflow.engine.Phone.id;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_LEARN;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_PAGE_OUT_COLD;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_PREFETCH;
import static dev.appflow.proto.SwapAdvice.SWAP_ADVICE_STOP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.appflow.api.Explanations;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.KillConfig;
import dev.appflow.proto.Platform;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.SwapAdvice;
import dev.appflow.proto.SwapConfig;
import java.util.List;
import org.junit.jupiter.api.Test;

class GuidedSwapTest {
  private final Config.Builder config =
      Config.newBuilder().setSwap(SwapConfig.newBuilder().setEnabled(true));

  @Test
  void asksToBeWokenForEachStepOfAStay() {
    Phone phone = new Phone(config);
    phone.run(id("maps"), 900, 100);
    phone.sample();
    phone.snapshot();
    idle(phone, 10_000);
    phone.launch(id("maps"));
    idle(phone, 200);
    phone.finish(id("maps"));
    idle(phone, 2_800);

    assertThat(advice(phone))
        .containsExactly(
            SWAP_ADVICE_PAGE_OUT_COLD, SWAP_ADVICE_PREFETCH, SWAP_ADVICE_LEARN, SWAP_ADVICE_STOP);
  }

  @Test
  void isOffUnlessAskedFor() {
    Phone phone = new Phone();
    phone.run(id("maps"), 900, 100);
    phone.sample();
    phone.snapshot();
    idle(phone, 60_000);

    assertThat(advice(phone)).isEmpty();
  }

  @Test
  void pagesNothingOutWhileAnAppIsLaunching() {
    Phone phone = new Phone(config);
    phone.run(id("maps"), 900, 100);
    phone.sample();
    phone.snapshot();
    idle(phone, 9_000);
    phone.launch(id("game"));
    idle(phone, 3_000);
    assertThat(advice(phone)).isEmpty();

    phone.finish(id("game"));
    idle(phone, 1_000);
    assertThat(advice(phone)).containsExactly(SWAP_ADVICE_PAGE_OUT_COLD);
  }

  @Test
  void pagesOutThroughPressureThatLasts() {
    Phone phone = new Phone(config);
    phone.run(id("maps"), 900, 100);
    phone.sample();
    phone.snapshot();
    for (int i = 0; i < 101; i++) {
      phone.stall();
    }

    assertThat(advice(phone)).containsExactly(SWAP_ADVICE_PAGE_OUT_COLD);
  }

  @Test
  void killsAnIdleAppThatStartsFasterThanItSwapsBack() {
    Phone phone = shortOfMemoryOnFlash();
    idle(phone, 290_000);
    assertThat(phone.killed()).as("while recently used").isEmpty();

    idle(phone, 20_000);
    assertThat(Explanations.explain(phone.all(Decision::hasKill).get(0)))
        .startsWith("kill u0/clock")
        .contains("swap slower than cold launch", "swap_in_ms=2000", "cold_launch_ms=300");
  }

  @Test
  void killsNothingWithKillingOff() {
    config.setKill(KillConfig.newBuilder().setEnabled(false));
    Phone phone = shortOfMemoryOnFlash();
    idle(phone, 600_000);

    assertThat(phone.killed()).isEmpty();
  }

  private Phone shortOfMemoryOnFlash() {
    config
        .setPlatform(Platform.newBuilder().setSwapInBytesPerSecond(20 * MIB))
        .setSwap(config.getSwap().toBuilder().setMaxHotBytes(0));
    Phone phone = new Phone(config);
    phone.sample();
    for (String name : List.of("clock", "mail", "maps")) {
      phone.launch(id(name));
      phone.nowMs += 300;
      phone.finish(id(name));
    }
    ProcessInfo.Builder clock = phone.run(id("clock"), 900, 40);
    clock.setHotBytes(40 * MIB);
    phone.snapshot();
    phone.memory.setFreeBytes(210 * MIB).setFileBytes(480 * MIB);
    return phone;
  }

  /** Samples only when the engine asks. */
  private static void idle(Phone phone, long ms) {
    long endMs = phone.nowMs + ms;
    long eventMs = phone.lastEventMs;
    while (phone.last.hasWakeAfterMs() && eventMs + phone.last.getWakeAfterMs() <= endMs) {
      phone.sampleAfter(eventMs + phone.last.getWakeAfterMs() - phone.nowMs);
      eventMs = phone.nowMs;
    }
    phone.nowMs = endMs;
  }

  private static List<SwapAdvice> advice(Phone phone) {
    return phone.all(Decision::hasAdviseSwap).stream()
        .map(decision -> decision.getAdviseSwap().getAdvice())
        .toList();
  }
}
