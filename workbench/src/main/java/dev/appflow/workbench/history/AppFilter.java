package dev.appflow.workbench.history;

import static dev.appflow.workbench.input.InputException.quote;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import dev.appflow.workbench.input.ReadLog;
import dev.appflow.workbench.input.SkipReason;
import dev.appflow.workbench.input.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells apps from the other things that histories list in the same column. */
final class AppFilter {
  static final SkipReason SCREEN = new SkipReason("screen", "screen on or off");
  static final SkipReason NOTIFICATION = new SkipReason("notification", "notification");
  static final SkipReason DEVICE = new SkipReason("device", "device started or shut down");
  static final SkipReason SYSTEM =
      new SkipReason("system_ui", "launcher or system UI; --keep-app keeps one");
  static final SkipReason IGNORED = new SkipReason("ignored_app", "--ignore-app");

  // These match whole folded names, so "Screen Recorder" and "Appareil photo" stay apps.
  private static final Pattern SCREEN_ROW =
      anyOf(
          "screen (on|off|locked|unlocked)( \\(.*\\))?",
          "ecran (allume|eteint|verrouille|deverrouille)( \\(.*\\))?");
  private static final Pattern NOTIFICATION_ROW =
      anyOf(
          "notifications? (posted|removed|envoyees?) \\(.*\\)",
          "notification history (enabled|disabled)",
          "historique (des)?active des notifications");
  private static final Pattern DEVICE_ROW =
      anyOf("device (boot|reboot|startup|shutdown)", "appareil (allume|eteint)");
  private static final Pattern PREFIXED_NAME = Pattern.compile("(.+) \\((.+)\\)");

  /**
   * What a name stands for.
   *
   * @param name one instance for all its rows
   * @param skipReason null for an app
   */
  record Verdict(String name, @Nullable SkipReason skipReason) {}

  private final ReadOptions options;
  private final List<Pattern> kept;
  private final List<Pattern> ignored;
  private final Map<String, Verdict> verdicts = new LinkedHashMap<>();

  AppFilter(ReadOptions options) {
    this.options = options;
    kept = options.keptApps().stream().map(AppFilter::wildcard).toList();
    ignored = options.ignoredApps().stream().map(AppFilter::wildcard).toList();
  }

  Verdict judge(String name) {
    return verdicts.computeIfAbsent(name, n -> new Verdict(n, reasonToSkip(Text.fold(n))));
  }

  boolean isKept(String name) {
    return matchesAny(kept, Text.fold(name));
  }

  int namesSeen() {
    return verdicts.size();
  }

  private @Nullable SkipReason reasonToSkip(String name) {
    if (matchesAny(kept, name)) {
      return null;
    } else if (matchesAny(ignored, name)) {
      return IGNORED;
    } else if (SCREEN_ROW.matcher(name).matches()) {
      return SCREEN;
    } else if (NOTIFICATION_ROW.matcher(name).matches()) {
      return NOTIFICATION;
    } else if (DEVICE_ROW.matcher(name).matches()) {
      return DEVICE;
    }
    return SystemApps.isHomeOrSystemUi(name) ? SYSTEM : null;
  }

  /** Notes, once the file is read, the signs that the wrong rows were kept. */
  void noteDoubts(ReadLog log) {
    noteUnmatchedFlags(log);
    log.noteLookalikes(
        "apps",
        verdicts.values().stream().filter(v -> v.skipReason == null).map(Verdict::name).toList());
    noteUnknownNotifications(log);
  }

  void noteUnmatchedFlags(ReadLog log) {
    noteUnmatched("--ignore-app", options.ignoredApps(), log);
    noteUnmatched("--keep-app", options.keptApps(), log);
  }

  /** In any language, the App Usage export writes a notification as some words and "(app)". */
  private void noteUnknownNotifications(ReadLog log) {
    for (Verdict verdict : verdicts.values()) {
      Matcher prefixed = PREFIXED_NAME.matcher(verdict.name);
      if (verdict.skipReason == null
          && prefixed.matches()
          && verdicts.containsKey(prefixed.group(2))) {
        log.note(
            "%s is read as an app; if it is a notification, give --ignore-app %s, and likewise"
                    .formatted(quote(verdict.name), quote(prefixed.group(1) + " (*)"))
                + " for screen rows");
        return;
      }
    }
  }

  private void noteUnmatched(String flag, List<String> names, ReadLog log) {
    for (String name : names) {
      if (verdicts.keySet().stream().map(Text::fold).noneMatch(wildcard(name).asMatchPredicate())) {
        log.note(flag + " " + quote(name) + " matches no app");
      }
    }
  }

  private static boolean matchesAny(List<Pattern> patterns, String name) {
    return patterns.stream().anyMatch(pattern -> pattern.matcher(name).matches());
  }

  private static Pattern wildcard(String name) {
    String folded = Text.fold(Text.clean(name).strip());
    return Pattern.compile(
        Splitter.on('*').splitToStream(folded).map(Pattern::quote).collect(joining(".*")),
        Pattern.DOTALL);
  }

  static Pattern anyOf(String... alternatives) {
    return Pattern.compile(String.join("|", alternatives));
  }
}
