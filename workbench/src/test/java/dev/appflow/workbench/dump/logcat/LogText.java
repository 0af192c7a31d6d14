package dev.appflow.workbench.dump.logcat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.appflow.workbench.dump.Captures;
import dev.appflow.workbench.dump.Samples;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Locale;

/** Writes a log for a test. Times are milliseconds after 10:00 on 5 June. */
public final class LogText {
  public static final long ZERO_MS = Instant.parse("2001-06-05T10:00:00Z").toEpochMilli();

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("MM-dd HH:mm:ss.SSS", Locale.ROOT);

  private final StringBuilder text = new StringBuilder();

  /** Takes a tag and its message, in which "~" stands for "org.demo.". */
  @CanIgnoreReturnValue
  public LogText at(long ms, String message) {
    LocalDateTime time = LocalDateTime.of(2001, 6, 5, 10, 0).plus(ms, ChronoUnit.MILLIS);
    text.append(TIME.format(time))
        .append("   900   931 I ")
        .append(message.replace("~", "org.demo."))
        .append('\n');
    return this;
  }

  @CanIgnoreReturnValue
  public LogText tap(long ms, String app) {
    return at(
        ms,
        "ActivityTaskManager: START u0 {cat=[android.intent.category.LAUNCHER] cmp=~%s/.Main} from uid 10020"
            .formatted(app));
  }

  @CanIgnoreReturnValue
  public LogText front(long ms, String app) {
    return at(ms, "wm_set_resumed_activity: [0,~%s/.Main,resumeTopActivity]".formatted(app));
  }

  @CanIgnoreReturnValue
  public LogText start(long ms, int pid, String app, String cause) {
    return at(
        ms,
        "ActivityManager: Start proc %s:~%s/u0a77 for %s {~%s/~%s.Main}"
            .formatted(pid, app, cause, app, app));
  }

  /** An lmkd kill that frees 1 MiB. */
  @CanIgnoreReturnValue
  public LogText kill(long ms, int pid, String app) {
    return at(
        ms,
        "lowmemorykiller: Kill '~%s' (%s), uid 10077, oom_adj 900 to free 1024kB"
            .formatted(app, pid));
  }

  @Override
  public String toString() {
    return text.toString();
  }

  /** Reads each text as a file of its own. */
  public static Captures read(Object... texts) {
    try {
      Path directory = Files.createTempDirectory("logs");
      try {
        return Captures.read(
            Arrays.stream(texts).map(text -> Samples.write(directory, text.toString())).toList());
      } finally {
        MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static long fact(Captures captures, String key) {
    return captures.facts().stream()
        .filter(fact -> fact.key().equals(key))
        .findFirst()
        .orElseThrow()
        .value();
  }
}
