package dev.appflow.benchmarks;

import com.google.errorprone.annotations.FormatMethod;
import com.google.errorprone.annotations.FormatString;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Random;

/** Writes a seeded logcat of a phone whose apps are launched and killed, among other chatter. */
final class GeneratedLogcat {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("MM-dd HH:mm:ss.SSS", Locale.ROOT);
  private static final String[] TAGS = {
    "WifiService", "SurfaceFlinger", "ActivityManager", "audio_hw", "libprocessgroup", "netd"
  };
  private static final String WORDS =
      "state changed for client after the request was queued on the handler and no listener"
          + " answered within the time that the configuration allows, so it is tried again later";
  private static final int APPS = 200;

  private final Random random = new Random(1);
  private final Writer out;
  private final int chatter;
  private final int[] pids = new int[APPS];
  private LocalDateTime now = LocalDateTime.of(2024, 3, 1, 8, 0);
  private int nextPid;
  private long bytes;

  private GeneratedLogcat(Writer out, int chatter) {
    this.out = out;
    this.chatter = chatter;
  }

  /** Takes how many lines that say nothing of activities or kills follow each one that does. */
  static void write(Path file, long bytes, int chatter) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      GeneratedLogcat log = new GeneratedLogcat(out, chatter);
      while (log.bytes < bytes) {
        log.launch(log.random.nextInt(APPS));
        log.kill(log.random.nextInt(APPS));
      }
    }
  }

  private void launch(int app) throws IOException {
    String name = "com.example.app" + app;
    String main = name + "/.MainActivity";
    LocalDateTime start = now;
    event(
        "ActivityTaskManager",
        "START u0 {act=android.intent.action.MAIN cat=[android.intent.category.LAUNCHER]"
            + " flg=0x10200000 cmp=%s} from uid 10001",
        main);
    boolean cold = pids[app] == 0;
    if (cold) {
      pids[app] = 2000 + nextPid++ % 30_000;
      event("am_proc_start", "[0,%d,%d,%s,top-activity,{%s}]", pids[app], 10_000 + app, name, main);
      event(
          "ActivityManager",
          "Start proc %d:%s/u0a%d for top-activity {%s}",
          pids[app],
          name,
          app,
          main);
      event("am_proc_bound", "[0,%d,%s]", pids[app], name);
    }
    event(cold ? "wm_restart_activity" : "wm_resume_activity", "[0,4711,%d,%s]", app, main);
    event("wm_set_resumed_activity", "[0,%s,resumeTopActivity]", main);
    event(
        cold ? "wm_on_create_called" : "wm_on_restart_called",
        "[4711,%s.MainActivity,perform]",
        name);
    event("wm_on_resume_called", "[4711,%s.MainActivity,RESUME_ACTIVITY]", name);
    if (cold) {
      long ms = ChronoUnit.MILLIS.between(start, now);
      event("wm_activity_launch_time", "[0,4711,%s,%d]", main, ms);
      event("ActivityTaskManager", "Displayed %s: +%ds%dms", main, ms / 1000, ms % 1000);
    }
    event(
        "am_pss",
        "[%d,%d,%s,%d,0,0,0,0,2,9]",
        pids[app],
        10_000 + app,
        name,
        random.nextInt(1 << 29));
    now = now.plusSeconds(random.nextInt(20));
  }

  private void kill(int app) throws IOException {
    if (pids[app] == 0) {
      return;
    }
    String name = "com.example.app" + app;
    event(
        "lowmemorykiller",
        "Kill '%s' (%d), uid %d, oom_score_adj 905 to free %dkB rss, 0kB swap; reason: low"
            + " watermark is breached and swap is low (%dkB < 200000kB)",
        name,
        pids[app],
        10_000 + app,
        random.nextInt(1 << 19),
        random.nextInt(200_000));
    event("am_proc_died", "[0,%d,%s,905,19]", pids[app], name);
    pids[app] = 0;
  }

  @FormatMethod
  private void event(String tag, @FormatString String format, Object... args) throws IOException {
    now = now.plus(random.nextInt(200), ChronoUnit.MILLIS);
    String header = TIME.format(now) + "  1200  1260 I ";
    line(header + tag + ": " + String.format(Locale.ROOT, format, args));
    for (int i = 0; i < chatter; i++) {
      String words = WORDS.substring(0, 20 + random.nextInt(WORDS.length() - 20));
      line(header + TAGS[random.nextInt(TAGS.length)] + ": " + words);
    }
  }

  private void line(String line) throws IOException {
    out.append(line).append('\n');
    bytes += line.length() + 1;
  }
}
