package dev.appflow.workbench.dump.proc;

import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads /proc/pressure/memory, whose lines are the same as those for the CPU and for I/O. */
final class Pressure {
  private static final Pattern LINE = Pattern.compile("(some|full) avg10=.* total=(\\d{1,18})");
  private static final Pattern OTHER_RESOURCE = Pattern.compile("(?i)\\b(cpu|io|irq)\\b");

  /** The section's title or the line before, either of which may name the file. */
  private String label = "";

  private OptionalLong stallUs = OptionalLong.empty();

  /** It counts once the "full" line follows, which shows that its digits are all there. */
  private OptionalLong unconfirmedUs = OptionalLong.empty();

  boolean take(String text) {
    if (!text.startsWith("some avg10=") && !text.startsWith("full avg10=")) {
      startAfter(text);
      return false;
    }
    if (OTHER_RESOURCE.matcher(label).find()) {
      return false;
    }
    Matcher line = LINE.matcher(text);
    if (text.startsWith("full") && unconfirmedUs.isPresent()) {
      stallUs = unconfirmedUs;
    }
    unconfirmedUs =
        line.matches() && line.group(1).equals("some")
            ? OptionalLong.of(Long.parseLong(line.group(2)))
            : OptionalLong.empty();
    return true;
  }

  void startAfter(String label) {
    this.label = label;
    unconfirmedUs = OptionalLong.empty();
  }

  /** Of several unlabelled files it is the last's, as memory is last in /proc/pressure/*. */
  OptionalLong stallUs() {
    return stallUs;
  }
}
