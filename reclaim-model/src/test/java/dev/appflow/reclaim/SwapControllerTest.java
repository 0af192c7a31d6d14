package dev.appflow.reclaim;

import static dev.appflow.proto.ReasonCode.REASON_CODE_FLASH_BUDGET_SPENT;
import static dev.appflow.proto.ReasonCode.REASON_CODE_SWAP_SLOWER_THAN_COLD_LAUNCH;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ascii;
import dev.appflow.api.AppIds;
import dev.appflow.proto.AdviseSwap;
import dev.appflow.proto.AppId;
import dev.appflow.proto.Config;
import dev.appflow.proto.Decision;
import dev.appflow.proto.MemorySample;
import dev.appflow.proto.Platform;
import dev.appflow.proto.ProcessDied;
import dev.appflow.proto.ProcessInfo;
import dev.appflow.proto.ProcessSnapshot;
import dev.appflow.proto.Reason;
import dev.appflow.proto.SwapConfig;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;

class SwapControllerTest implements Outlook {
  private static final long MIB = 1 << 20;

  private final SwapConfig.Builder settings =
      SwapConfig.newBuilder().setEnabled(true).setMaxBytesPerSecond(4096 * MIB);
  private final Platform.Builder platform = Platform.newBuilder();
  private final MemorySample.Builder memory =
      MemorySample.newBuilder()
          .setFreeBytes(3000 * MIB)
          .setFileBytes(512 * MIB)
          .setSwapTotalBytes(2000 * MIB)
          .setSwapFreeBytes(2000 * MIB);
  private final Map<String, ProcessInfo.Builder> processes = new LinkedHashMap<>();
  private final Map<AppId, Double> chances = new HashMap<>();
  private final List<Decision> notices = new ArrayList<>();
  private final List<Reason> kills = new ArrayList<>();
  private OptionalInt coldMs = OptionalInt.of(1000);
  private boolean killable = true;
  private Config config;
  private SwapController swap;
  private long nowMs = 1_000_000;

  @Test
  void actsTenSecondsAfterLeavingAndStopsThreeAfterReturning() {
    cached("maps", 200, 0).setHotBytes(40 * MIB);
    start();

    assertThat(pass(9_999)).isEmpty();
    assertThat(pass(1)).containsExactly("page_out_cold maps 160");
    assertThat(pass(10_000)).containsExactly("refresh maps");
    assertThat(words(swap.launchStarted(nowMs, id("maps")))).containsExactly("prefetch maps");
    pass(200);
    assertThat(words(swap.launchEnded(nowMs, id("maps"), true))).containsExactly("learn maps");
    assertThat(pass(2_799)).isEmpty();
    assertThat(pass(1)).containsExactly("stop maps");
    assertThat(swap.nextRoundMs()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void anAppThatReturnsWithinTenSecondsHearsNothing() {
    cached("maps", 200, 0);
    start();
    pass(9_000);

    assertThat(swap.launchStarted(nowMs, id("maps"))).isEmpty();
    assertThat(swap.launchEnded(nowMs, id("maps"), true)).isEmpty();
    assertThat(pass(60_000)).isEmpty();
  }

  @Test
  void leavingAgainWithinThreeSecondsKeepsTheRegions() {
    cached("maps", 200, 1).setHotBytes(40 * MIB);
    start();
    swap.launchStarted(nowMs, id("maps"));
    swap.launchEnded(nowMs, id("maps"), true);
    pass(2_000);
    snapshot();

    assertThat(pass(9_000)).isEmpty();
  }

  @Test
  void aSlowLaunchIsLearnedBeforeItStopsAndACancelledOneIsNot() {
    cached("maps", 200, 0).setHotBytes(40 * MIB);
    start();
    swap.launchStarted(nowMs, id("maps"));

    assertThat(pass(5_000)).isEmpty();
    assertThat(swap.launchEnded(nowMs, id("maps"), false)).isEmpty();
    assertThat(pass(1)).containsExactly("stop maps");
  }

  @Test
  void leavesAloneWhatIsInUseOrDead() {
    cached("perceptible", 200, 0).setOomScoreAdj(200);
    cached("home", 200, 0).setOomScoreAdj(600);
    cached("service", 200, 0).setOomScoreAdj(800);
    cached("music", 200, 0).setPlayingOrNavigating(true);
    cached("previous", 200, 0).setOomScoreAdj(700).setHotBytes(40 * MIB);
    cached("previous, unknown", 200, 0).setOomScoreAdj(700);
    cached("front", 200, 0);
    ProcessInfo.Builder dead = cached("dead", 200, 0);
    ProcessInfo.Builder woken = cached("woken", 200, 0);
    start();
    woken.setOomScoreAdj(0);
    swap.update(nowMs, running(), id("front"));
    swap.died(ProcessDied.newBuilder().setApp(dead.getApp()).setPid(dead.getPid()).build());

    assertThat(pass(10_000)).containsExactly("page_out_cold previous 160");
  }

  @Test
  void aJobInTheBackgroundOnlySuspendsAStay() {
    ProcessInfo.Builder process = cached("maps", 200, 0).setHotBytes(40 * MIB);
    start();
    pass(10_000);
    process.setOomScoreAdj(500);
    snapshot();
    assertThat(pass(60_000)).as("its regions still hold").isEmpty();

    process.setOomScoreAdj(900);
    snapshot();
    assertThat(pass(10_000)).containsExactly("page_out_cold maps 160");
  }

  @Test
  void whatAThawedProcessFaultsBackGoesAgain() {
    ProcessInfo.Builder process = cached("maps", 200, 0);
    start();
    pass(10_000);
    pass(60_000);
    process.setAnonBytes(70 * MIB).setSwapBytes(130 * MIB);
    snapshot();

    assertThat(pass(60_000)).containsExactly("page_out_cold maps 70");
    assertThat(swap.nextRoundMs()).as("with nothing left to do").isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void theMainProcessIsPrefetchedFirst() {
    cached("side", 200, 0).setApp(id("maps")).setProcessName("maps:sync").setHotBytes(MIB);
    int main = cached("maps", 200, 0).setHotBytes(MIB).getPid();
    start();

    assertThat(swap.launchStarted(nowMs, id("maps")).get(0).getAdviseSwap().getPid())
        .isEqualTo(main);
  }

  @Test
  void refreshesShareTheRoomAndUnknownRangesClaimLast() {
    settings.setMaxHotBytes(200 * MIB);
    cached("unknown", 0, 1).setSwapBytes(800 * MIB);
    swapped("often", 100, 0.9);
    swapped("seldom", 100, 0.8);
    memory.setFreeBytes((256 + 110) * MIB); // The headroom is not theirs.
    start();

    assertThat(pass(10_000)).containsExactly("refresh often");
  }

  @Test
  void aFewLearnedPagesDoNotMakeTheRestSafeToPageOut() {
    platform.setSwapInBytesPerSecond(20 * MIB);
    cached("maps", 400, 0).setHotBytes(20 * MIB);
    start();

    assertThat(pass(10_000)).containsExactly("page_out_cold maps 95");
  }

  @Test
  void aReusedPidBeginsAnew() {
    ProcessInfo.Builder process = cached("maps", 200, 0);
    start();
    pass(10_000);
    process.setApp(id("mail"));
    snapshot();

    assertThat(pass(9_999)).isEmpty();
    assertThat(pass(1)).containsExactly("page_out_cold mail 200");
  }

  @Test
  void theChanceOfAReturnDecidesWhoGoesFirstAndHowMuch() {
    cached("often", 200, 0.75);
    cached("never", 200, 0);
    cached("sure", 200, 1);
    start();

    assertThat(pass(10_000)).containsExactly("page_out_cold never 200", "page_out_cold often 50");
  }

  @Test
  void withoutRoomForALaunchMoreGoesUntilThereIs() {
    cached("sure", 300, 1).setHotBytes(60 * MIB);
    cached("often", 300, 0.75).setHotBytes(60 * MIB);
    memory.setFreeBytes(900 * MIB);
    start();

    assertThat(pass(10_000)).containsExactly("page_out_cold often 60", "page_out_cold often 180");
  }

  @Test
  void pagesThatWillNotGoAreAskedForOnlyOnceMore() {
    ProcessInfo.Builder process = cached("maps", 200, 0);
    start();
    pass(10_000);
    process.setAnonBytes(50 * MIB).setSwapBytes(150 * MIB);
    List<String> advice = new ArrayList<>();
    for (int i = 0; i < 600; i++) {
      snapshot();
      advice.addAll(pass(1000));
    }

    assertThat(advice).containsExactly("page_out_cold maps 50");
  }

  @Test
  void keepsToItsPace() {
    settings.setMaxBytesPerSecond(128 * MIB);
    cached("game", 300, 0);
    start();

    assertThat(pass(10_999)).containsExactly("page_out_cold game 128");
    assertThat(pass(1_000)).containsExactly("page_out_cold game 128");
    assertThat(pass(1_000)).containsExactly("page_out_cold game 44");
  }

  @Test
  void leavesAFifthOfSwapToTheKernel() {
    cached("often", 200, 0.5);
    cached("never", 200, 0);
    memory.setSwapFreeBytes(550 * MIB);
    start();

    assertThat(pass(10_000)).containsExactly("page_out_cold never 150");
  }

  @Test
  void doesNothingWithoutSwapOrWhenOff() {
    cached("maps", 200, 0);
    memory.setSwapTotalBytes(0).setSwapFreeBytes(0).setFreeBytes(0);
    start();
    assertThat(pass(60_000)).isEmpty();

    memory.setSwapTotalBytes(2000 * MIB).setSwapFreeBytes(2000 * MIB);
    settings.setEnabled(false);
    start();
    assertThat(pass(60_000)).isEmpty();
  }

  @Test
  void anOldSampleDecidesNothing() {
    cached("maps", 200, 0);
    start();
    MemoryState old = new MemoryMonitor(config).read(nowMs, memory.build());

    assertThat(swap.round(nowMs + 10_000, old, this).decisions()).isEmpty();
    assertThat(swap.nextRoundMs()).isGreaterThan(nowMs + 10_000);
  }

  @Test
  void flashWritesKeepToTheirBudgetHoweverOftenItIsAsked() {
    platform.setSwapFlashPercent(50);
    settings.setFlashBytesPerDay(400 * MIB).setRefreshIntervalMs(1000);
    for (int i = 0; i < 20; i++) {
      cached("app" + i, 100, 0);
    }
    start();

    assertThat(pagedMib(pass(10_000))).isEqualTo(200);
    assertThat(pagedMib(pass(86_400_000 / 8))).isBetween(90L, 100L);
    assertThat(notices)
        .singleElement()
        .matches(notice -> notice.getReason().getCode() == REASON_CODE_FLASH_BUDGET_SPENT);
  }

  @Test
  void onlyTheLikeliestAreKeptHotAndTheOthersGoWhenMemoryIsShort() {
    settings.setMaxHotBytes(100 * MIB);
    swapped("often", 60, 0.9);
    swapped("seldom", 60, 0.2);
    start();
    assertThat(pass(10_000)).containsExactly("refresh often");

    memory.setFreeBytes(0).setFileBytes(500 * MIB);
    assertThat(pass(10_000)).containsExactly("page_out_all seldom 60");
  }

  @Test
  void killsWhereSwappingBackIsSlowerThanAColdLaunch() {
    shortOfMemoryOnFlash();
    swapped("quick", 19, 0.1);
    swapped("slow", 40, 0.2);
    start();

    assertThat(pass(10_000)).containsExactly("page_out_all quick 19");
    assertThat(kills).hasSize(1);
    assertThat(kills.get(0).getCode()).isEqualTo(REASON_CODE_SWAP_SLOWER_THAN_COLD_LAUNCH);
    assertThat(kills.get(0).getApp()).isEqualTo(id("slow"));
    assertThat(kills.get(0).getFiguresList())
        .anyMatch(figure -> figure.getName().equals("swap_in_ms") && figure.getValue() == 2000);
  }

  @Test
  void whatMayNotDieIsNotMadeSlowerThanColdEither() {
    shortOfMemoryOnFlash();
    swapped("slow", 40, 0.2);
    killable = false;
    start();
    assertThat(pass(10_000)).isEmpty();

    killable = true;
    settings.setKillInstead(false);
    start();
    assertThat(pass(10_000)).isEmpty();
    assertThat(kills).isEmpty();
  }

  @Test
  void nothingDiesOnAGuessOrWhileMemoryIsAmple() {
    shortOfMemoryOnFlash();
    swapped("slow", 40, 0.2);
    coldMs = OptionalInt.empty();
    start();
    assertThat(pass(10_000)).containsExactly("page_out_all slow 40");

    coldMs = OptionalInt.of(1000);
    memory.setFreeBytes(3000 * MIB);
    start();
    assertThat(pass(10_000)).isEmpty();
    assertThat(kills).isEmpty();
  }

  @Test
  void withUnknownRangesOnlyAsMuchGoesAsComesBackInAColdLaunchsTime() {
    platform.setSwapInBytesPerSecond(20 * MIB);
    cached("maps", 400, 0);
    cached("side", 400, 0).setProcessName("side:sync");
    start();

    assertThat(pass(10_000)).containsExactly("page_out_cold maps 80", "page_out_cold side 400");
  }

  @Override
  public double returnProbability(AppId app) {
    return chances.getOrDefault(app, 0.0);
  }

  @Override
  public OptionalInt coldLaunchMs(AppId app) {
    return coldMs;
  }

  @Override
  public boolean mayBeKilled(AppId app) {
    return killable;
  }

  private void shortOfMemoryOnFlash() {
    platform.setSwapInBytesPerSecond(20 * MIB);
    settings.setMaxHotBytes(0);
    memory.setFreeBytes(0).setFileBytes(300 * MIB);
  }

  private static AppId id(String name) {
    return AppIds.of(0, name);
  }

  private ProcessInfo.Builder cached(String name, long mib, double chance) {
    ProcessInfo.Builder process =
        ProcessInfo.newBuilder()
            .setApp(id(name))
            .setPid(processes.size() + 1)
            .setOomScoreAdj(900)
            .setAnonBytes(mib * MIB);
    processes.put(name, process);
    chances.put(id(name), chance);
    return process;
  }

  /** Adds a process of which only the hot ranges are left in RAM. */
  private void swapped(String name, long hotMib, double chance) {
    cached(name, hotMib, chance).setHotBytes(hotMib * MIB).setSwapBytes(100 * MIB);
  }

  private void start() {
    config = Config.newBuilder().setSwap(settings).setPlatform(platform).build();
    swap = new SwapController(config);
    snapshot();
  }

  private void snapshot() {
    swap.update(nowMs, running(), null);
  }

  private ProcessSnapshot running() {
    ProcessSnapshot.Builder snapshot = ProcessSnapshot.newBuilder();
    processes.values().forEach(snapshot::addProcesses);
    return snapshot.build();
  }

  /** Calls the controller whenever it asks to be, for this long, and returns its advice. */
  private List<String> pass(long ms) {
    List<Decision> decisions = new ArrayList<>();
    long endMs = nowMs + ms;
    while (Math.min(swap.nextStopMs(), swap.nextRoundMs()) <= endMs) {
      nowMs = Math.max(nowMs, Math.min(swap.nextStopMs(), swap.nextRoundMs()));
      decisions.addAll(swap.stopsDue(nowMs));
      SwapController.Round round =
          swap.round(nowMs, new MemoryMonitor(config).read(nowMs, memory.build()), this);
      decisions.addAll(round.decisions());
      round.killInstead().ifPresent(kills::add);
    }
    nowMs = endMs;
    decisions.stream().filter(Decision::hasNotice).forEach(notices::add);
    return words(decisions);
  }

  private static List<String> words(List<Decision> decisions) {
    return decisions.stream()
        .filter(Decision::hasAdviseSwap)
        .map(decision -> words(decision.getAdviseSwap()))
        .toList();
  }

  private static String words(AdviseSwap advice) {
    return Ascii.toLowerCase(advice.getAdvice().name().replace("SWAP_ADVICE_", ""))
        + " "
        + advice.getApp().getPackageName()
        + (advice.hasBytes() ? " " + Math.round((double) advice.getBytes() / MIB) : "");
  }

  private static long pagedMib(List<String> advice) {
    return advice.stream().mapToLong(it -> Long.parseLong(it.replaceAll(".* ", ""))).sum();
  }
}
