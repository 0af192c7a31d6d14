package dev.appflow.workbench.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.appflow.workbench.dump.Samples;
import dev.appflow.workbench.dump.dumpsys.Dumps;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RankCommandTest {
  private static final long MIB = 1 << 20;
  private static final String LIST =
      """
        Process LRU list (sorted by oom_adj, 9 total, non-act at 3, non-svc at 3):
          PERS # 8: sys    F/ /PER  t: 0 300:system/1000 (fixed)
          Proc # 0: fg     T/A/TOP  t: 0 310:org.sample.notes/u0a10 (top-activity)
          Proc # 5: prcp   F/S/FGS  t: 0 320:org.sample.radio:play/u0a20 (fg-service)
          Proc # 1: cch    b/ /CAC  t: 0 330:org.sample.game/u0a30 (cch-act)
          Proc # 2: cch+10 b/ /CAC  t: 0 340:org.sample.post/u10a40 (cch-act)
          Proc # 3: cch+10 b/ /CAC  t: 0 350:org.sample.post/u0a40 (cch-act)
          Proc # 4: cch+10 b/ /CACC t: 0 351:org.sample.web:sandbox/u0a40i1 (service)
          Proc # 6: cch+25 b/ /CEM  t: 0 321:org.sample.radio/u0a20 (cch-empty)
          Proc # 7: cch+35 b/ /CEM  t: 0 360:org.sample.clock/u0a60 (cch-empty)
      """;
  private static final String MEMINFO =
      """
      Total PSS by OOM adjustment:
           10,240K: Native
               10,240K: logger (pid 20)
          204,800K: System
              204,800K: system (pid 300)
          102,400K: Foreground
              102,400K: org.sample.notes (pid 310 / activities)
           20,480K: Perceptible
               20,480K: org.sample.radio:play (pid 320)
        1,822,720K: Cached
              921,600K: org.sample.radio (pid 321)
              614,400K: org.sample.game (pid 330 / activities)   (  204,800K in swap)
              122,880K: org.sample.post (pid 340 / activities) (user 10)
              102,400K: org.sample.post (pid 350 / activities)
               51,200K: org.sample.web:sandbox (pid 351)
               10,240K: org.sample.clock (pid 360)
      Total RAM: 4,000,000K (status normal)
           ZRAM: 100,000K physical used for 400,000K in swap (1,000,000K total swap)
      """;

  @TempDir Path directory;

  private Run run(String text, String... flags) {
    List<String> args = Lists.newArrayList("rank", Samples.write(directory, text));
    args.addAll(List.of(flags));
    return Run.appflow(args.toArray(String[]::new));
  }

  private JsonObject rank(String text) {
    Run run = run(text, "--format", "json");
    assertThat(run.status()).as(run.err()).isZero();
    return run.json();
  }

  private static List<JsonObject> rows(JsonObject json, String key) {
    return json.getAsJsonArray(key).asList().stream().map(JsonElement::getAsJsonObject).toList();
  }

  private static String name(JsonObject app) {
    return app.get("user") + "/" + app.get("package").getAsString().replace("org.sample.", "");
  }

  private static List<String> names(JsonObject json, String key) {
    return rows(json, key).stream().map(RankCommandTest::name).toList();
  }

  private static JsonObject find(JsonObject json, String key, String name) {
    return rows(json, key).get(names(json, key).indexOf(name));
  }

  /** Takes times of one day and packages, in turn. */
  private static String history(String... resumes) {
    StringBuilder text = new StringBuilder("user=0\n  In-memory daily stats\n    events\n");
    for (int i = 0; i < resumes.length; i += 2) {
      String app =
          resumes[i + 1].equals("home") ? "com.android.launcher3" : "org.sample." + resumes[i + 1];
      text.append(
          "      time=\"2031-03-04 %s:00\" type=ACTIVITY_RESUMED package=%s class=%s.Main flags=0x0\n"
              .formatted(resumes[i], app, app));
    }
    return text.toString();
  }

  @Test
  void ranksAppsByTheirSizesBesideStocksScores() {
    JsonObject json = rank(LIST + MEMINFO);

    assertThat(names(json, "ranking")).containsExactly("0/game", "0/post", "10/post", "0/clock");
    assertThat(names(json, "stock_order"))
        .containsExactly("0/clock", "0/radio", "0/post", "10/post", "0/game");
    assertThat(json.get("stock_estimated").getAsBoolean()).isFalse();
    JsonObject game = find(json, "ranking", "0/game");
    assertThat(game.get("stock_position").getAsInt()).isEqualTo(5);
    assertThat(game.get("freed_now_bytes").getAsLong()).isEqualTo((400 + 200 / 4) * MIB);
    assertThat(game.get("engine_may_kill").getAsBoolean()).isTrue();
    assertThat(find(json, "ranking", "0/post").get("footprint_bytes").getAsLong())
        .isEqualTo(150 * MIB);
    assertThat(find(json, "ranking", "0/clock").get("engine_may_kill").getAsBoolean()).isFalse();
  }

  @Test
  void protectsAWholeAppForOneProcessInUseWhicheverDumpShowsIt() {
    String listShowsItCached = LIST.replace("prcp  ", "cch+ 5");

    for (String text : List.of(LIST, MEMINFO, listShowsItCached + MEMINFO)) {
      JsonObject json = rank(text);
      assertThat(names(json, "protected")).containsExactly("0/android", "0/notes", "0/radio");
      assertThat(names(json, "ranking")).doesNotContain("0/radio");
      assertThat(find(json, "protected", "0/radio").get("reason").getAsString())
          .isEqualTo("perceptible (org.sample.radio:play)");
    }
  }

  @Test
  void protectsWhatItCannotPlace() {
    JsonObject vendor = rank(MEMINFO.replace("K: Perceptible", "K: Pinned"));
    JsonObject starting = rank(LIST.replace("cch+35", "cch+101"));

    assertThat(find(vendor, "protected", "0/radio").get("reason").getAsString())
        .contains("own tier, Pinned");
    assertThat(find(starting, "protected", "0/clock").get("reason").getAsString())
        .contains("no score yet");
  }

  @Test
  void aListAloneKeepsTheOrderOfAgeAndClaimsNoSize() {
    JsonObject json = rank(LIST);

    assertThat(names(json, "ranking")).containsExactly("0/clock", "0/post", "10/post", "0/game");
    assertThat(rows(json, "ranking")).allMatch(app -> app.get("freed_now_bytes").isJsonNull());
    assertThat(json.get("assumptions").toString()).contains("size plays no part");
  }

  @Test
  void aListsOwnSamplesStandInForMeminfo() {
    String sampled =
        LIST.replace(
            "u0a30 (cch-act)",
            "u0a30 (cch-act)\n        state: cur=CAC lastRss=90MB lastCachedRss=0.00");

    JsonObject json = rank(sampled);

    assertThat(find(json, "ranking", "0/game").get("size_source").getAsString())
        .isEqualTo("last_rss");
    assertThat(find(json, "ranking", "0/clock").get("size_source").getAsString())
        .isEqualTo("assumed");
    assertThat(find(json, "ranking", "0/post").get("footprint_bytes").getAsLong())
        .isEqualTo(180 * MIB);
  }

  @Test
  void meminfoAloneGivesOnlyAnEstimateOfStock() {
    JsonObject json = rank(MEMINFO + history("08:00", "game", "09:00", "clock", "09:30", "notes"));

    assertThat(json.get("stock_estimated").getAsBoolean()).isTrue();
    assertThat(names(json, "stock_order")).endsWith("0/game", "0/clock");
    assertThat(run(MEMINFO).out()).contains("stock (estimated)", "~2");
  }

  @Test
  void aProcessRestartedBetweenTheDumpsCountsOnce() {
    JsonObject json = rank(LIST + MEMINFO.replace("pid 330", "pid 999"));

    assertThat(find(json, "ranking", "0/game").get("footprint_bytes").getAsLong())
        .isEqualTo(600 * MIB);
    assertThat(json.get("assumptions").toString()).contains("differ on 1 of");
  }

  @Test
  void aHistoryDefersTheRecentAndProtectsThePrevious() {
    String history =
        history(
            "06:00", "post", "06:10", "home", "11:50", "game", "11:57", "clock", "11:58", "notes");

    JsonObject json = rank("== dumpstate: 2031-03-04 12:00:00\n" + LIST + MEMINFO + history);

    assertThat(names(json, "ranking")).containsExactly("10/post", "0/post", "0/game");
    assertThat(json.get("launches").getAsInt()).isEqualTo(4);
    JsonObject post = find(json, "ranking", "0/post");
    assertThat(post.get("idle_ms").getAsLong()).isEqualTo(Duration.ofMinutes(350).toMillis());
    assertThat(post.get("return_probability").getAsDouble()).isStrictlyBetween(0.0, 1.0);
    assertThat(post.get("cold_penalty_ms").getAsInt()).isEqualTo(600);
    assertThat(find(json, "ranking", "0/game").get("reason").getAsString())
        .startsWith("deferred, as used 3 min ago");
    assertThat(find(json, "protected", "0/clock").get("protection").getAsString())
        .isEqualTo("previous");
  }

  @Test
  void theLastTimeOnTopStandsInForAHistoryUnderTheConfigsWindow() {
    String text =
        """
          *APP* UID 10030 ProcessRecord{1 330:org.sample.game/u0a30}
            lastTopTime=-2m0s0ms
          *APP* UID 10010 ProcessRecord{2 310:org.sample.notes/u0a10}
            lastTopTime=-5ms
        """
            + LIST
            + MEMINFO;
    String config =
        Samples.write(directory, "kill { recent_ms: 60000 order: KILL_ORDER_NET_FREED }");

    assertThat(names(rank(text), "ranking")).endsWith("0/game");
    assertThat(names(run(text, "--config", config, "--format", "json").json(), "ranking"))
        .startsWith("0/game");
  }

  @Test
  void nothingCachedIsAResult() {
    Run run = run(LIST.substring(0, LIST.indexOf("    Proc # 1")).replace("9 total", "3 total"));

    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("0 can be killed and 3 are protected: nothing is cached");
  }

  @Test
  void namesTheCommandsForAProcessList() {
    Run run = run("MemTotal: 4000000 kB\n");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("/proc/meminfo", "adb shell dumpsys activity processes");
  }

  @Test
  void namesStayText() {
    Run run = run(MEMINFO.replace("org.sample.game", "org.%s\u0007\u202egame"));

    assertThat(run.out()).contains("org.%s\\u0007\\u202egame").doesNotContain("\u0007");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dumpsys-meminfo/android10-pixel4-under-pressure.txt",
        "dumpsys-meminfo/android13-mediatek-bugreport-full.txt",
        "dumpsys-meminfo/android9-meig-summary.txt",
        "dumpsys-meminfo/huawei-pss-only.txt",
        "dumpsys-activity/android13-mediatek-processes.txt",
        "dumpsys-activity/android14-xiaomi-oom-and-lru.txt",
        "dumpsys-activity/huawei-process-lru-list.txt"
      })
  void accountsForEveryCachedProcessOfARealDeviceAndRanksNoAppInUse(String sample)
      throws IOException {
    JsonObject json =
        Run.appflow("rank", Samples.real(sample).toString(), "--format", "json").json();
    List<String> lines = Files.readAllLines(Samples.real(sample));
    Stream<String> inUse =
        sample.startsWith("dumpsys-activity")
            ? lines.stream()
                .filter(line -> line.matches(".*#.*: (sys|pers|psvc|fg|fore|vis|prc.) .*"))
            : lines.stream()
                .dropWhile(line -> !line.contains("K: System"))
                .takeWhile(
                    line -> !line.matches(".*K: (A Services|Home|Previous|B Services|Cached).*"));
    String inUseText = inUse.collect(joining("\n"));

    assertThat(inUseText).contains("systemui");
    assertThat(rows(json, "ranking"))
        .isNotEmpty()
        .noneMatch(
            app ->
                Pattern.compile("[ :]" + Pattern.quote(app.get("package").getAsString()) + "[ :/]")
                    .matcher(inUseText)
                    .find());
    assertThat(
            Stream.concat(rows(json, "ranking").stream(), rows(json, "protected").stream())
                .flatMap(app -> rows(app, "processes").stream())
                .filter(process -> process.get("importance").getAsString().equals("cached"))
                .count())
        .isEqualTo(Dumps.facts(Samples.readReal(sample)).get("cached_processes"));
  }
}
