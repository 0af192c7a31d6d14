package dev.appflow.workbench.dump;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;

/** Writes the output of dumpsys usagestats. Each event comes a minute after the last. */
public final class UsageText {
  private final StringBuilder text = new StringBuilder();
  private LocalDateTime now = LocalDateTime.of(2026, 3, 14, 9, 0);

  public static UsageText ofUser(int user) {
    return new UsageText().user(user);
  }

  /** Returns a day in which these apps are opened in turn, from the home screen. */
  public static String rounds(int rounds, String... packages) {
    UsageText usage = ofUser(0);
    for (int i = 0; i < rounds; i++) {
      for (String name : packages) {
        usage.resumes("com.android.launcher3", name);
      }
    }
    return usage.toString();
  }

  @CanIgnoreReturnValue
  public UsageText user(int user) {
    text.append("user=" + user + " \n  Last 24 hour events (timeRange=\"yesterday – today\" )\n");
    return this;
  }

  @CanIgnoreReturnValue
  public UsageText resumes(String... packages) {
    for (String name : packages) {
      String[] parts = name.split("/", 2);
      String activity = parts[0] + (parts.length == 1 ? ".Main" : parts[1]);
      event("ACTIVITY_RESUMED package=" + parts[0] + " class=" + activity);
    }
    return this;
  }

  @CanIgnoreReturnValue
  public UsageText event(String typeAndFields) {
    now = now.plusMinutes(1);
    String time = now.format(DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss"));
    text.append("    time=\"" + time + "\" type=" + typeAndFields + " flags=0x0 \n");
    return this;
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
