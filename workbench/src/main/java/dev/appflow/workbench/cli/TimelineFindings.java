package dev.appflow.workbench.cli;

import static dev.appflow.workbench.cli.TextTable.count;
import static dev.appflow.workbench.cli.TextTable.whole;
import static dev.appflow.workbench.cli.Words.duration;
import static dev.appflow.workbench.cli.Words.format;
import static java.util.Comparator.comparingInt;
import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.joining;

import dev.appflow.workbench.dump.logcat.Kill.Killer;
import dev.appflow.workbench.timeline.App;
import dev.appflow.workbench.timeline.AppSummary;
import dev.appflow.workbench.timeline.Durations;
import dev.appflow.workbench.timeline.Episode;
import dev.appflow.workbench.timeline.KillCount;
import dev.appflow.workbench.timeline.KillRules;
import dev.appflow.workbench.timeline.KillSummary;
import dev.appflow.workbench.timeline.Launch;
import dev.appflow.workbench.timeline.LaunchGroup;
import dev.appflow.workbench.timeline.LaunchKind;
import dev.appflow.workbench.timeline.Stage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A timeline in sentences, for the top of the terminal's output and of the page. */
final class TimelineFindings {
  static final String NEEDLESS_RULE =
      format(
          "A kill is needless if it was made to save memory, and the process was running again"
              + " within %d s, or the user opened it within %d min.",
          KillRules.SELF_RETURN_MS / 1000, KillRules.USER_RETURN_MS / 60_000);
  static final String EPISODE_RULES =
      format(
          "A storm is %d or more kills by lmkd or the kernel within %d s. A loop is %d or more"
              + " kills of one process to save memory, each within %d s of the last.",
          KillRules.STORM_KILLS,
          KillRules.STORM_WINDOW_MS / 1000,
          KillRules.LOOP_KILLS,
          KillRules.LOOP_GAP_MS / 1000);

  private final TimelineResult result;
  private final LaunchGroup launches;
  private final KillSummary kills;

  TimelineFindings(TimelineResult result) {
    this.result = result;
    launches = result.summary().launches();
    kills = result.summary().kills();
  }

  String conclusion() {
    String sentence = launchClause() + "; " + killClause() + ".";
    return Character.toUpperCase(sentence.charAt(0)) + sentence.substring(1);
  }

  List<String> findings() {
    List<String> findings = new ArrayList<>();
    if (launches.size() > 0) {
      findings.add(kinds());
    }
    if (launches.totals().count() > 0) {
      findings.add(slowest());
    }
    if (kills.total().kills() > 0) {
      findings.add(killers());
    }
    if (kills.total().needless() > 0) {
      findings.add(needless());
    }
    if (!kills.loops().isEmpty()) {
      findings.add(loops());
    }
    if (!kills.storms().isEmpty()) {
      findings.add(storms());
    }
    LaunchGroup system = result.summary().system();
    if (system.size() > 0) {
      findings.add(system(system));
    }
    return findings;
  }

  private String launchClause() {
    Durations totals = launches.totals();
    if (launches.size() == 0) {
      return "no app launch is logged";
    } else if (totals.count() == 0) {
      return count(launches.size(), "launch", "launches") + ", none with a time to first frame";
    }
    if (totals.count() == 1) {
      return "the one timed launch took " + duration(totals.percentileMs(100));
    }
    return share(totals.slowCount(), totals.count(), "timed launch", "timed launches")
        + " took over 1 s";
  }

  private String killClause() {
    KillCount total = kills.total();
    if (total.kills() == 0) {
      return "no kill is logged";
    } else if (total.needless() == 0) {
      return count(total.kills(), "kill", "kills") + ", none shown to be needless" + stormClause();
    }
    return share(total.needless(), total.kills(), "kill", "kills")
        + (total.needless() == 1 ? " was needless" : " were needless")
        + stormClause();
  }

  private String stormClause() {
    int storms = kills.storms().size();
    return storms == 0 ? "" : ", with " + count(storms, "kill storm", "kill storms");
  }

  private String kinds() {
    String kinds =
        Arrays.stream(LaunchKind.values())
            .filter(kind -> launches.count(kind) > 0)
            .map(this::kind)
            .collect(joining(", "));
    int untimed = launches.size() - launches.totals().count();
    return format("%s: %s.", count(launches.size(), "app launch", "app launches"), kinds)
        + (untimed == 0 ? "" : format(" The log gives no first frame for %,d.", untimed));
  }

  private String kind(LaunchKind kind) {
    LaunchGroup group = launches.only(kind);
    Durations totals = group.totals();
    return whole(group.size())
        + " "
        + (kind == LaunchKind.UNKNOWN ? "of unknown kind" : kind.label())
        + (totals.count() == 0 ? "" : " (median " + duration(totals.percentileMs(50)) + ")");
  }

  private String slowest() {
    Launch worst = Collections.max(launches.launches(), comparingLong(l -> l.totalMs().orElse(-1)));
    Stage longest =
        Collections.max(List.of(Stage.values()), comparingLong(s -> worst.stageMs(s).orElse(-1)));
    long longestMs = worst.stageMs(longest).orElse(-1);
    return format(
        "The slowest launch was %s (%s), at %s%s.",
        new App(worst.user(), worst.packageName()).label(),
        worst.kind().label(),
        duration((double) worst.totalMs().orElseThrow()),
        longestMs < worst.unsplitMs().orElseThrow()
            ? ""
            : format("; its longest stage was %s, %,d ms", longest.label(), longestMs));
  }

  private String killers() {
    String killers =
        Arrays.stream(Killer.values())
            .filter(killer -> kills.countBy(killer) > 0)
            .map(killer -> whole(kills.countBy(killer)) + " by " + killer.label())
            .collect(joining(", "));
    KillSummary.Cause commonest = kills.causes().get(0);
    return format("%s: %s.", count(kills.total().kills(), "kill", "kills"), killers)
        + (commonest.reason().isEmpty() || commonest.count().kills() == 1
            ? ""
            : format(
                " The commonest reason is '%s' (%,d%s).",
                commonest.reason(),
                commonest.count().kills(),
                isProcessLimit(commonest) ? ", a limit on idle processes and not low memory" : ""));
  }

  private static boolean isProcessLimit(KillSummary.Cause cause) {
    return cause.killer() == Killer.ACTIVITY_MANAGER
        && cause.reason().matches("(\\w+:)?(empty|cached|too many) .*");
  }

  private String needless() {
    KillCount total = kills.total();
    AppSummary worst =
        Collections.max(result.summary().apps(), comparingInt(app -> app.kills().needless()));
    int byUser = total.needlessForUser();
    int byItself = total.needless() - byUser;
    String outcome =
        format(
            "%,d cost the user a cold launch, and %,d only made the process start again",
            byUser, byItself);
    if (byUser == 0 || byItself == 0) {
      outcome = byUser == 0 ? "the process only started again" : "the user paid with a cold launch";
    }
    int most = worst.kills().needless();
    return format("%s: %s.", count(total.needless(), "needless kill", "needless kills"), outcome)
        + (most == 1 ? "" : format(" %s had the most, %,d.", worst.app().label(), most));
  }

  private String loops() {
    Episode worst = Collections.max(kills.loops(), comparingInt(Episode::kills));
    return format(
        "%s. At worst, %s was killed %,d times in %s.",
        count(kills.loops().size(), "kill-and-restart loop", "kill-and-restart loops"),
        new App(worst.user(), worst.process()).label(),
        worst.kills(),
        duration((double) worst.lengthMs()));
  }

  private String storms() {
    Episode worst = Collections.max(kills.storms(), comparingInt(Episode::kills));
    return format(
        "%s. At worst, %,d processes were killed in %s, from %s.",
        count(kills.storms().size(), "kill storm", "kill storms"),
        worst.kills(),
        duration((double) worst.lengthMs()),
        result.time(worst.fromMs()));
  }

  private static String system(LaunchGroup system) {
    Durations totals = system.totals();
    return format(
        "Apart from the apps, the launcher or system UI came to the front %s%s.",
        count(system.size(), "time", "times"),
        totals.count() == 0 ? "" : ", taking at worst " + duration(totals.percentileMs(100)));
  }

  private static String share(int part, int all, String one, String many) {
    return (part == 0 ? "none" : whole(part)) + " of " + count(all, one, many);
  }
}
